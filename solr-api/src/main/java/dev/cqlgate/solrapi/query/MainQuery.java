package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.lucene.LocalParameters;
import java.util.Set;

/** The main query of a search: {@code q}, and the parameters of its parser. */
public final class MainQuery {
  private static final Set<String> PARAMETERS =
      Set.of(
          ("q q.alt defType df q.op sow qf pf pf2 pf3 ps ps2 ps3 qs mm mm.autoRelax tie bq bf boost"
                  + " uf lowercaseOperators stopwords q.operators maxBasicQueries sfield pt d")
              .split(" "));

  private MainQuery() {}

  /** Whether a parameter says what the query is, or how any query of the search is parsed. */
  public static boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter)
        || (parameter.startsWith("f.") && parameter.endsWith(".qf"));
  }

  /** The rewritten query. */
  public static String of(SearchContext search) {
    Parameters given = search.parameters();
    given.flag("sow");
    given.flag("lowercaseOperators");
    given
        .text("q.op")
        .filter(operator -> !operator.matches("(?i)AND|OR|"))
        .ifPresent(
            operator -> {
              throw Parameters.wrongValue("q.op", "AND or OR", operator);
            });
    return search.translation().mainQuery(text(given));
  }

  /** The user's query with its parser. As in Solr, an empty one matches nothing. */
  static String text(Parameters given) {
    String text = given.text("q").orElse("");
    String parser = given.text("defType").filter(name -> !name.isBlank()).orElse("lucene");
    String query = LocalParameters.forParser(parser, text);
    // These two fall back on q.alt, and the others that need no text take theirs from parameters.
    return text.isBlank() && !parser.matches("e?dismax|geofilt|bbox") ? "-*:*" : query;
  }
}
