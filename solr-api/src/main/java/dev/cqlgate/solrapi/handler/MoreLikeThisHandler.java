package dev.cqlgate.solrapi.handler;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.mlt.InterestingTerms;
import dev.cqlgate.solrapi.mlt.Seed;
import dev.cqlgate.solrapi.query.QueryComponent;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.Macros;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Finds the rows that are like the first hit of {@code q}, or like a posted text. */
public record MoreLikeThisHandler(HandlerParameters declared, int maxNesting)
    implements ReadHandler {
  private static final QueryComponent QUERY = new QueryComponent();

  /** Those that describe the similar rows. */
  private static final List<Component> OTHERS =
      Stream.of("facet", "facet_module", "highlight", "stats")
          .map(StandardComponents.byName()::get)
          .filter(Objects::nonNull)
          .toList();

  private static final Pattern ABOUT_SIMILAR_ROWS = Pattern.compile("fq|sort|cursorMark|group");
  private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?([\\w.:-]+)");

  /** A component of one request, whose parameters have been checked. */
  private record Step(Function<SearchContext, Optional<ReplyPart>> planner) implements Component {
    @Override
    public boolean accepts(String parameter) {
      return true;
    }

    @Override
    public Optional<ReplyPart> plan(SearchContext search) {
      return planner.apply(search);
    }
  }

  @Override
  public Parameters parameters(ApiRequest request) {
    Parameters given = Macros.expand(declared.applyTo(request.parameters()));
    return request
        .content()
        .filter(body -> body.length() > 0)
        .map(body -> given.withOverrides(Parameters.of(Seed.TEXT, text(body))))
        .orElse(given);
  }

  @Override
  public CompletableFuture<NamedList<Object>> read(Parameters given, SearchScope scope) {
    given.requireKnown(MoreLikeThisHandler::accepts);
    Parameters.checkLength(given.without(Seed.TEXT::equals).length());
    boolean ofText = given.has(Seed.TEXT);
    if (ofText != given.text("q").orElse("").isBlank()) {
      throw new InvalidSearchException(
          "More-like-this needs either a query (q) for its seed, or a text as the request's body");
    }
    boolean withMatch = given.flag("mlt.match.include").orElse(true) && !ofText;
    InterestingTerms style = InterestingTerms.of(given);
    Seed seed = new Seed();
    return findSeed(seed, given, scope)
        .thenCompose(
            match ->
                findSimilar(seed, given, scope)
                    .thenApply(
                        similar -> {
                          NamedList<Object> reply = new SimpleOrderedMap<>();
                          if (withMatch) {
                            reply.add("match", match.get("response"));
                          }
                          // Solr's sections are null if there is no seed.
                          similar.forEach(
                              (name, section) -> reply.add(name, seed.exists() ? section : null));
                          if (style != InterestingTerms.NONE) {
                            reply.add("interestingTerms", style.ofHandler(seed.terms()));
                          }
                          return reply;
                        }));
  }

  private CompletableFuture<NamedList<Object>> findSeed(
      Seed seed, Parameters given, SearchScope scope) {
    int offset = given.integer("mlt.match.offset", 0).orElse(0);
    Parameters ofSeed =
        given
            .without(ABOUT_SIMILAR_ROWS.asMatchPredicate())
            .withOverrides(Parameters.of("start", Integer.toString(offset), "rows", "1"));
    Step read = new Step(search -> Optional.of(seed.read(search)));
    return run(given.has(Seed.TEXT) ? List.of(read) : List.of(QUERY, read), ofSeed, scope);
  }

  private CompletableFuture<NamedList<Object>> findSimilar(
      Seed seed, Parameters given, SearchScope scope) {
    List<Component> components = new ArrayList<>(OTHERS);
    components.add(0, new Step(search -> QUERY.plan(search, seed::query)));
    return run(components, given.without(Set.of("q", "defType")::contains), scope);
  }

  private CompletableFuture<NamedList<Object>> run(
      List<Component> components, Parameters parameters, SearchScope scope) {
    return new SearchHandler(components, HandlerParameters.NONE, maxNesting)
        .read(parameters, scope);
  }

  static boolean accepts(String parameter) {
    return ReplyFormat.accepts(parameter)
        || Seed.accepts(parameter)
        || QUERY.accepts(parameter)
        || OTHERS.stream().anyMatch(component -> component.accepts(parameter));
  }

  private static String text(Content body) {
    Matcher charset = CHARSET.matcher(body.type());
    try {
      return (charset.find() ? Charset.forName(charset.group(1)) : UTF_8)
          .decode(body.bytes().duplicate())
          .toString();
    } catch (IllegalArgumentException unknown) {
      throw new InvalidSearchException(
          "The charset of %s is unknown. Send UTF-8".formatted(quote(body.type())));
    }
  }
}
