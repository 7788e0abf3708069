package dev.cqlgate.solrapi.spell;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.suggest.DictionaryChoice;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * Chooses the collations of a reply. Each try is a search of its own, so its text is rewritten and
 * authorized like any query.
 *
 * @param query the handler's query component; without one, nothing is tried
 */
record Collator(SearchContext search, Optional<Component> query) {

  static final String OVERRIDE = "spellcheck.collateParam.";

  private static final int MAX_TRIES = 100;

  /** These do not change how many rows match, or would make a try return more than a count. */
  private static final Pattern UNUSED =
      Pattern.compile("bf|bq|cursorMark|expand.*|fl|group.*|pf[23]?|rq|sort|start|tie");

  private record Tried(Collation collation, long hits) {}

  /** Checks the parameters before anything is sent. */
  Collator {
    wanted(search.parameters());
    tries(search.parameters());
    overrides(search.parameters())
        .requireKnown(name -> query.filter(it -> !it.accepts(name)).isEmpty());
  }

  CompletableFuture<NamedList<Object>> collate(String text, List<Misspelling> misspellings) {
    Parameters given = search.parameters();
    int tries = query.isPresent() ? tries(given) : 0;
    int evaluations = given.integer("spellcheck.maxCollationEvaluations", 1).orElse(MAX_TRIES);
    List<Collation> candidates =
        Collation.best(
            text, misspellings, Math.min(evaluations, tries > 0 ? tries : wanted(given)));
    List<Tried> kept = new ArrayList<>();
    return Futures.inTurn(
            candidates,
            collation -> {
              if (kept.size() >= wanted(given)) {
                return completedFuture(false);
              }
              return (tries > 0 ? hitsOf(collation.text()) : completedFuture(0L))
                  .thenApply(
                      hits -> (hits > 0 || tries == 0) && kept.add(new Tried(collation, hits)));
            })
        .thenApply(done -> section(kept, given.isOn("spellcheck.collateExtendedResults")));
  }

  /** The number of rows that another text finds, with the request's other parameters. */
  private CompletableFuture<Long> hitsOf(String text) {
    Parameters overrides = overrides(search.parameters());
    return count(
        search
            .parameters()
            .withOverrides(overrides)
            .without(name -> overrides.all(name).equals(List.of("")))
            .withOverrides(Parameters.of("q", text)));
  }

  /** The number of rows that pass some filters. */
  CompletableFuture<Long> rowsPassing(List<String> filters) {
    return count(
        search
            .parameters()
            .without(Set.of("defType", "q.alt")::contains)
            .withOverrides(new Parameters(Map.of("q", List.of("*:*"), "fq", filters))));
  }

  private SearchContext trialOf(Parameters parameters) {
    return new SearchContext(
        parameters.without(UNUSED.asMatchPredicate()).withOverrides(Parameters.of("rows", "0")),
        search.scope(),
        search.maxNesting());
  }

  private CompletableFuture<Long> count(Parameters parameters) {
    SearchContext trial = trialOf(parameters);
    ReplyPart part;
    try {
      part = query.orElseThrow().plan(trial).orElseThrow();
    } catch (InvalidSearchException notAQuery) {
      // A term of the index can be anything, such as a lone quote. A mistake in another
      // parameter is the user's, and is thrown here.
      query.orElseThrow().plan(trialOf(parameters.withOverrides(Parameters.of("q", "*:*"))));
      return completedFuture(0L);
    }
    NamedList<Object> reply = new SimpleOrderedMap<>();
    return trial
        .authorize()
        .thenCompose(allowed -> part.prepare())
        .thenCompose(prepared -> trial.send(SolrHandlers.SELECT, trial.request()))
        .thenCompose(solr -> part.write(solr, reply))
        .thenApply(written -> hitsIn(reply));
  }

  /** The number of rows that a reply says its query matches. */
  static long hitsIn(NamedList<Object> reply) {
    if (reply.get("response") instanceof SolrDocumentList documents) {
      return documents.getNumFound();
    }
    return reply.get("grouped") instanceof NamedList<?> grouped
            && grouped.size() > 0
            && ((NamedList<?>) grouped.getVal(0)).get("matches") instanceof Number matches
        ? matches.longValue()
        : 0;
  }

  private static NamedList<Object> section(List<Tried> kept, boolean extended) {
    kept.sort(
        Comparator.comparing(
            Tried::collation,
            Comparator.comparingInt(Collation::rank).thenComparing(Collation::text)));
    NamedList<Object> section = new NamedList<>();
    for (Tried tried : kept) {
      NamedList<Object> corrections = new NamedList<>();
      tried.collation.corrections().forEach(it -> corrections.add(it.getKey(), it.getValue()));
      NamedList<Object> entry = new SimpleOrderedMap<>();
      entry.add("collationQuery", tried.collation.text());
      entry.add("hits", tried.hits);
      entry.add("misspellingsAndCorrections", corrections);
      section.add("collation", extended ? entry : tried.collation.text());
    }
    return section;
  }

  private static Parameters overrides(Parameters given) {
    Map<String, List<String>> overrides = new LinkedHashMap<>();
    given.names().stream()
        .filter(name -> name.startsWith(OVERRIDE))
        .forEach(name -> overrides.put(name.substring(OVERRIDE.length()), given.all(name)));
    return new Parameters(overrides);
  }

  private static int wanted(Parameters given) {
    return DictionaryChoice.count(given, "spellcheck.maxCollations", 1, 0, MAX_TRIES);
  }

  /** More tries are an upper limit that configs often set high, and so are no error. */
  private static int tries(Parameters given) {
    return Math.min(MAX_TRIES, given.integer("spellcheck.maxCollationTries", 0).orElse(0));
  }
}
