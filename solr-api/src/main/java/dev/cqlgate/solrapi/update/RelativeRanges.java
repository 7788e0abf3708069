package dev.cqlgate.solrapi.update;

import dev.cqlgate.translator.request.SolrParameters;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Recognizes a {@code {!frange}} whose value for one row depends on the other rows. As the pages of
 * a delete go, further rows would move into such a range.
 */
final class RelativeRanges {
  /** As the rewriter writes it, with the name of the parameter that holds its function. */
  private static final Pattern RANGE = Pattern.compile("\\{!frange [^}]*\\bv=\\$(\\w+)}");

  /** A rank, a statistic of the index, or a reference to a query, which stands for its score. */
  private static final Pattern RELATIVE =
      Pattern.compile(
          "\\b(r?ord|scale|numdocs|maxdoc|docfreq|idf|s?ttf|(sum)?totaltermfreq|query|boost)\\(|(^|[(,])\\$");

  private RelativeRanges() {}

  /** Takes a rewritten request. */
  static boolean occurIn(SolrParameters request) {
    return request.asMap().values().stream()
        .flatMap(List::stream)
        .flatMap(value -> RANGE.matcher(value).results())
        .flatMap(range -> request.get(range.group(1)).stream())
        .anyMatch(function -> RELATIVE.matcher(function).find());
  }
}
