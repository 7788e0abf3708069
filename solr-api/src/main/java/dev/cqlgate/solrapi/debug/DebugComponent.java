package dev.cqlgate.solrapi.debug;

import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.component.UserWording;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.jspecify.annotations.Nullable;

/**
 * Says how a search was parsed, scored and timed. It shows only fields that the search itself uses,
 * so it reveals nothing of a masked column that the search could not.
 */
public final class DebugComponent implements Component {
  private static final String STRUCTURED = "debug.explain.structured";
  private static final String OTHER = "explainOther";
  private static final Set<String> PARAMETERS = Set.of("debug", "debugQuery", STRUCTURED, OTHER);
  private static final Set<String> ALL = Set.of("query", "results", "timing");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    Set<String> wanted = new HashSet<>(given.isOn("debugQuery") ? ALL : Set.of());
    for (String value : given.all("debug")) {
      switch (value) {
        case "true", "on", "all" -> wanted.addAll(ALL);
        case "query", "results", "timing" -> wanted.add(value);
        case "false", "off" -> {}
        default -> throw Parameters.wrongValue("debug", "query, results, timing or all", value);
      }
    }
    if (wanted.isEmpty()) {
      return Optional.empty();
    } else if (search.request().get("q").isEmpty()) {
      return Optional.of(new Report(search, Set.of(), Optional.empty()));
    }
    if (wanted.contains("timing")) {
      search.request().add("debug", "timing");
    }
    Optional<String> other =
        given
            .text(OTHER)
            .filter(text -> !text.isBlank() && wanted.contains("results"))
            .map(search.queries()::query);
    other.ifPresent(any -> search.lookBeyondConditions());
    return Optional.of(new Report(search, wanted, other));
  }

  /**
   * The section {@code debug} of one search.
   *
   * @param other the rewritten {@code explainOther}
   */
  private record Report(SearchContext search, Set<String> wanted, Optional<String> other)
      implements ReplyPart {

    @Override
    public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
      NamedList<Object> debug = new SimpleOrderedMap<>();
      UserWording wording = new UserWording(search.fields());
      Explainer explainer = new Explainer(search, wording, search.parameters().isOn(STRUCTURED));
      return when(wanted.contains("query"), () -> addQueries(wording, debug))
          .thenCompose(
              added ->
                  when(
                      wanted.contains("results"),
                      () -> explainer.ofHits().thenAccept(all -> debug.add("explain", all))))
          .thenCompose(added -> when(other.isPresent(), () -> addOther(explainer, debug)))
          .thenRun(
              () -> {
                if (solr.get("debug") instanceof NamedList<?> own && own.get("timing") != null) {
                  debug.add("timing", own.get("timing"));
                }
                reply.add("debug", debug);
              });
    }

    private CompletableFuture<Void> addOther(Explainer explainer, NamedList<Object> debug) {
      debug.add("otherQuery", search.parameters().text(OTHER).orElseThrow());
      return explainer.ofOthers(other.orElseThrow()).thenAccept(all -> debug.add(OTHER, all));
    }

    /** Shards report their filters only in a pass that reads documents. */
    private CompletableFuture<Void> addQueries(UserWording wording, NamedList<Object> debug) {
      SolrParameters request = search.translation().conditions();
      long filters = request.get("fq").stream().distinct().count();
      request.add("debug", "query").add("rows", 0).add("distrib.singlePass", true);
      return search
          .send(SolrHandlers.SELECT, request)
          .thenAccept(
              solr -> {
                String written = search.parameters().text("q").orElse(null);
                debug.add("rawquerystring", written);
                debug.add("querystring", written);
                if (solr.get("debug") instanceof NamedList<?> parsed) {
                  for (String name : List.of("parsedquery", "parsedquery_toString")) {
                    debug.add(name, wording.of(first(parsed.get(name))).orElse(search.query()));
                  }
                  debug.add("QParser", first(parsed.get("QParser")));
                  addFilters(parsed.get("parsed_filter_queries"), filters, wording, debug);
                }
              });
    }

    /** The gateway's own filters are the first, and any after those of the conditions. */
    private void addFilters(
        @Nullable Object parsed, long count, UserWording wording, NamedList<Object> debug) {
      List<String> written = search.parameters().all("fq");
      if (!written.isEmpty() && parsed instanceof Collection<?> all) {
        debug.add("filter_queries", written);
        debug.add(
            "parsed_filter_queries",
            all.stream()
                .limit(count)
                .skip(1)
                .map(filter -> wording.of(filter.toString()).orElse(UserWording.INTERNAL))
                .toList());
      }
    }

    /** Solr lists the texts of all shards where they differ. */
    private static String first(@Nullable Object value) {
      return String.valueOf(
          value instanceof Collection<?> all && !all.isEmpty() ? all.iterator().next() : value);
    }

    private static CompletableFuture<Void> when(
        boolean condition, Supplier<CompletableFuture<Void>> step) {
      return condition ? step.get() : CompletableFuture.allOf();
    }
  }
}
