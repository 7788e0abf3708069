package dev.cqlgate.translator.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.lucene.QueryLiterals;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.pattern.JavaRegexParser;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the values of a facet's options, and writes them as Solr needs them for a field. */
record FacetOptionValues(FacetSyntax syntax, FieldResolver fields, QueryRewriter queries) {
  private static final String LIMIT = "limit";
  private static final String INTERVALS = "interval.set";
  private static final List<String> TRUE = List.of("true");
  private static final Pattern INTERVAL =
      Pattern.compile("(?s)([\\[(])((?:[^,\\\\]++|\\\\.)*+),(.*)([\\])])");

  Map<String, List<String>> normalize(IndexField field, Map<String, List<String>> given) {
    Map<String, List<String>> options = new TreeMap<>();
    given.forEach(
        (option, values) ->
            options.put(
                option.replaceFirst("^date\\.", "range."),
                values.stream().map(value -> normalize(field, option, value)).toList()));
    if (options.containsKey(LIMIT)) {
      int limit = Integer.parseInt(options.get(LIMIT).get(0));
      if (limit < 0) {
        // Solr's default order where there is no limit.
        options.putIfAbsent("sort", List.of("index"));
      }
      options.put(LIMIT, List.of(Integer.toString(BucketLimits.bounded(limit))));
    }
    List<String> zeros = options.remove("zeros");
    if (zeros != null && !zeros.get(0).equals("true")) {
      if (!zeros.get(0).equals("false")) {
        throw syntax.wrongValue("zeros", "true or false", zeros.get(0));
      }
      options.putIfAbsent("mincount", List.of("1"));
    }
    options.remove("threads");
    if (!hasTerms(field)) {
      // The method enum reads terms, and would find no values.
      options.remove("method");
      if (TRUE.equals(options.get("exists"))) {
        throw new InvalidSearchException(
            "%s cannot be used with %s. Use a %s of 1"
                .formatted(syntax.name("exists"), quote(field.name()), syntax.name("mincount")));
      }
    }
    return options;
  }

  /** Whether the Solr field for facets has terms as well as doc values. */
  private static boolean hasTerms(IndexField field) {
    return switch (field.kind()) {
      case VARINT, DECIMAL, INET -> false;
      default -> field.searchable();
    };
  }

  private String normalize(IndexField field, String option, String value) {
    return switch (option) {
      case LIMIT,
          "mincount",
          "pivot.mincount",
          "overrequest.count",
          "threads",
          "enum.cache.minDf" ->
          Integer.toString(syntax.integer(option, value, Integer.MIN_VALUE));
      case "offset" -> Integer.toString(syntax.integer(option, value, 0));
      case "heatmap.maxCells" ->
          Integer.toString(Math.min(syntax.integer(option, value, 1), BucketLimits.MAX_BUCKETS));
      case "missing", "exists", "zeros" -> flag(value);
      case "overrequest.ratio" -> ratio(option, value);
      case "range.start", "range.end", "date.start", "date.end" ->
          QueryLiterals.day(field, value.strip());
      case INTERVALS -> interval(field, value);
      case "sort" -> order(value);
      case "matches" -> JavaRegexParser.check(value);
      case "heatmap.geom" -> QueryLiterals.shape(value);
      default -> value;
    };
  }

  /** Any other text is left for Solr to reject. */
  private static String flag(String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "true", "on", "yes" -> "true";
      case "false", "off", "no" -> "false";
      default -> value;
    };
  }

  private String ratio(String option, String value) {
    if (!value.strip().matches("-?\\d{1,9}(\\.\\d{0,20})?")) {
      throw syntax.wrongValue(option, "a number such as 1.5", value);
    }
    return value.strip();
  }

  /** Validates a facet's sort order. Solr would silently treat any unknown word as "index". */
  private String order(String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "count", "true" -> "count";
      case "index", "lex", "false" -> "index";
      default -> throw syntax.wrongValue("facet.sort", "\"count\" or \"index\"", value);
    };
  }

  private String interval(IndexField field, String written) {
    QueryScanner text = new QueryScanner(written.strip());
    LocalParameters local = queries.localParameters(text);
    Matcher interval = INTERVAL.matcher(text.rest().strip());
    if (!interval.matches() || !local.without("key").isEmpty()) {
      throw syntax.wrongValue(INTERVALS, "an interval such as [0,10) or (5,*]", written);
    }
    return "{!key=%s}%s%s,%s%s"
        .formatted(
            LuceneSyntax.quote(local.first("key").orElse(written)),
            interval.group(1),
            bound(field, interval.group(2).strip()),
            bound(field, interval.group(3).strip()),
            interval.group(4));
  }

  private String bound(IndexField field, String typed) {
    if (field.kind() == FieldKind.INET) {
      throw new InvalidSearchException(
          "An interval facet cannot divide the addresses of %s. Use %s facets"
              .formatted(quote(field.name()), syntax.name("query")));
    }
    return typed.equals("*") ? typed : QueryLiterals.inOrder(field, fields, typed);
  }
}
