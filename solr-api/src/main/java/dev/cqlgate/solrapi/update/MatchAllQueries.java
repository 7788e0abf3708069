package dev.cqlgate.solrapi.update;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.regex.Pattern;

/**
 * Recognizes the plain ways to write {@code *:*}. It guards against a slip, not against a query
 * that happens to match every row, such as {@code id:*}.
 */
final class MatchAllQueries {
  /** Local parameters that choose a parser of Lucene's syntax, with any {@code v} in a group. */
  private static final Pattern STANDARD_PARSER =
      Pattern.compile(
          "\\{!\\s*+(?:type=)?(?:lucene|e?dismax|query|simple|boost|(?=[\\w.]++=|}))"
              + "(?:[^}]{0,500}?\\bv=(?:'([^']*+)'|\"([^\"]*+)\"|([^\\s}]*+)))?[^}]{0,500}+}");

  /** What adds no condition: comments, boosts, operators, wrappers and a range without ends. */
  private static final Pattern NEUTRAL =
      Pattern.compile(
          "\\^=?[\\d.]++|\\b(?:AND|OR|and|or)\\b|&&|\\|\\||\\bfilter\\(|_query_:\"([^\"]*+)\"|\\[\\*\\s++TO\\s++\\*]|/\\*.{0,500}?\\*/",
          Pattern.DOTALL);

  private static final Pattern ONLY_STARS = Pattern.compile("[\\s\\p{Z}()+*:]*+");

  private MatchAllQueries() {}

  /** Refuses the delete of a query that has a condition on no field, however it is spelled. */
  static void requireCondition(String query, FieldResolver fields) {
    if (fields.useCount() == 0 && fields.touchedColumns().isEmpty()) {
      throw refused(query);
    }
  }

  static InvalidSearchException refused(String query) {
    return new InvalidSearchException(
        "The delete of %s is refused, since it does not choose among the rows. To delete them all, use CQL's TRUNCATE"
            .formatted(quote(query)));
  }

  static boolean includes(String query) {
    String unwrapped = STANDARD_PARSER.matcher(query).replaceAll(" $1$2$3 ");
    return ONLY_STARS.matcher(NEUTRAL.matcher(unwrapped).replaceAll(" $1 ")).matches();
  }
}
