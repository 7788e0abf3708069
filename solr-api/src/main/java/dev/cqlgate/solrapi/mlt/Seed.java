package dev.cqlgate.solrapi.mlt;

import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.mlt.TermChooser.Chosen;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The seed of one request to a more-like-this handler: the one hit of a first search, or else a
 * text. It takes part in that search, and in the second, whose query it then knows.
 */
public final class Seed {
  /** Solr's parameter for a text that stands for the body of a request. */
  public static final String TEXT = "stream.body";

  static final Set<String> MATCH_PARAMETERS = Set.of("mlt.match.include", "mlt.match.offset");

  private List<Chosen> terms = List.of();
  private Optional<String> query = Optional.empty();

  public static boolean accepts(String parameter) {
    return Likeness.accepts(parameter)
        || MATCH_PARAMETERS.contains(parameter)
        || Set.of(TEXT, InterestingTerms.PARAMETER, "mlt", "mlt.count").contains(parameter);
  }

  /** Whether the first search had a hit or a text. */
  public boolean exists() {
    return query.isPresent();
  }

  public List<Chosen> terms() {
    return terms;
  }

  /** The last part of the first search. */
  public ReplyPart read(SearchContext search) {
    Likeness likeness = new Likeness(search.parameters(), search);
    likeness.columns().forEach(search.documents()::alsoRead);
    return (solr, reply) -> {
      Optional<String> text = search.parameters().text(TEXT);
      if (text.isPresent()) {
        return likeness
            .ofText(text.get())
            .thenAccept(chosen -> set(likeness, chosen, Optional.empty()));
      }
      Optional<String> id = search.hits().stream().map(Hit::idOf).findFirst();
      return id.flatMap(search.documents()::row)
          .map(
              row -> likeness.ofRows(List.of(row)).thenAccept(all -> set(likeness, all.get(0), id)))
          .orElseGet(CompletableFuture::allOf);
    };
  }

  /** The query of the second search. */
  public String query() {
    return query.orElse(LuceneSyntax.NO_ROWS);
  }

  private void set(Likeness likeness, List<Chosen> chosen, Optional<String> id) {
    terms = chosen;
    query = Optional.of(likeness.query(chosen, id));
  }
}
