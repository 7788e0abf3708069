package dev.cqlgate.indexer.fake;

import dev.cqlgate.indexer.rows.Scope;
import dev.cqlgate.types.DocumentFields;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.solr.common.SolrDocument;
import org.jspecify.annotations.Nullable;

/** Evaluates the filters that the indexer sends. */
final class FakeFilters {
  private static final Pattern RANGE =
      Pattern.compile("(?:\\{!cache=false})?(\\w+):\\[(\\S+) TO (\\S+)]");
  private static final Pattern TERMS = Pattern.compile("\\{!terms cache=false f=(\\w+)}([^']*)");

  private FakeFilters() {}

  /** The filter of a range delete matches its whole partitions, as {@link Scope#filter} allows. */
  static Predicate<SolrDocument> parse(String filter) {
    Matcher range = RANGE.matcher(filter);
    if (range.matches()) {
      return document ->
          isWithin(document.getFirstValue(range.group(1)), range.group(2), range.group(3));
    }
    Matcher terms = TERMS.matcher(filter);
    if (terms.find()) {
      List<String> values = Arrays.asList(terms.group(2).split(",", -1));
      return document ->
          document.getFirstValue(terms.group(1)) instanceof String value && values.contains(value);
    }
    return switch (filter) {
      case "*:*" -> document -> true;
      case DocumentFields.LIVE_FILTER -> document -> document.containsKey(DocumentFields.LIVE);
      default -> throw new AssertionError("The fake does not know the filter " + filter);
    };
  }

  private static boolean isWithin(@Nullable Object value, String first, String last) {
    return value != null
        && (first.equals("*") || (Long) value >= Long.parseLong(first))
        && (last.equals("*") || (Long) value <= Long.parseLong(last));
  }
}
