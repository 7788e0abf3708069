package dev.cqlgate.translator.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.json.JsonMembers;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.lucene.QueryLiterals;
import dev.cqlgate.translator.pattern.JavaRegexParser;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The options in {@code "facet"}: those for all fields, and those of the form {@code
 * f.name.option}.
 */
final class FacetOptions {
  static final String PREFIX = "facet.";

  private static final String ALL_FIELDS = "";
  private static final String LIMIT = "limit";
  private static final String INTERVALS = "interval.set";
  private static final List<String> NAMES =
      List.of(
          ("limit offset mincount missing sort prefix contains contains.ignoreCase matches"
                  + " excludeTerms method threads exists enum.cache.minDf overrequest.count"
                  + " overrequest.ratio pivot.mincount range.start range.end range.gap range.hardend"
                  + " range.include range.other range.method interval.set heatmap.geom"
                  + " heatmap.gridLevel heatmap.distErrPct heatmap.distErr heatmap.format")
              .split(" "));
  private static final Pattern INTERVAL =
      Pattern.compile("\\s*([\\[(])([^,]*),([^,]*)([\\])])\\s*");

  private final FieldResolver fields;
  private final Map<String, Map<String, List<String>>> byField = new HashMap<>();

  FacetOptions(JsonMembers json, FieldResolver fields) {
    this.fields = fields;
    if (!json.objectKeys().isEmpty()) {
      throw new InvalidSearchException(
          "%s in \"facet\" cannot be an object. Give options as keys of \"facet\" itself, such as \"limit\" or \"f.name.limit\""
              .formatted(quote(json.objectKeys().iterator().next())));
    }
    for (String key : json.scalarKeys()) {
      if (Stream.of(FacetKind.values()).noneMatch(kind -> kind.key().equals(withoutPrefix(key)))) {
        read(key, json.all(key));
      }
    }
  }

  /** The option that a facet's local parameter names. */
  static String named(String parameter) {
    if (!NAMES.contains(withoutPrefix(parameter))) {
      throw unknownKey(parameter);
    }
    return withoutPrefix(parameter);
  }

  /** Every option that applies to a field, with its values normalized for the field's type. */
  Map<String, List<String>> of(IndexField field, Map<String, List<String>> local) {
    Map<String, List<String>> options = new TreeMap<>(byField.getOrDefault(ALL_FIELDS, Map.of()));
    options.putAll(byField.getOrDefault(field.name(), Map.of()));
    options.putAll(local);
    options.values().removeIf(List::isEmpty);
    if (options.containsKey(LIMIT)) {
      int limit = JsonMembers.parseInteger(LIMIT, options.get(LIMIT).get(0), Integer.MIN_VALUE);
      if (limit < 0) {
        // Solr's default order where there is no limit.
        options.putIfAbsent("sort", List.of("index"));
      }
      options.put(LIMIT, List.of(Integer.toString(BucketLimits.bounded(limit))));
    }
    options.replaceAll(
        (option, values) -> values.stream().map(value -> normalize(field, option, value)).toList());
    return options;
  }

  private void read(String written, List<String> values) {
    String key = withoutPrefix(written);
    // A field's name may hold dots too, so the longest option that ends the key is the one meant.
    String option =
        NAMES.stream()
            .filter(
                known ->
                    key.equals(known)
                        || (key.startsWith("f.") && key.substring(2).endsWith("." + known)))
            .max(Comparator.comparingInt(String::length))
            .orElseThrow(() -> unknownKey(written));
    String field =
        key.equals(option)
            ? ALL_FIELDS
            : fields
                .declared(
                    key.substring(2, key.length() - option.length() - 1)
                        .replaceFirst("\\.facet$", ""))
                .name();
    byField.computeIfAbsent(field, absent -> new HashMap<>()).put(option, values);
  }

  private String normalize(IndexField field, String option, String value) {
    return switch (option) {
      case "range.start", "range.end" -> QueryLiterals.day(field, value);
      case INTERVALS -> interval(field, value);
      case "sort" -> order(value);
      case "matches" -> JavaRegexParser.check(value);
      case "heatmap.geom" -> QueryLiterals.shape(value);
      default -> value;
    };
  }

  /** Validates a facet's sort order. Solr would silently treat any unknown word as "index". */
  private static String order(String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "count", "true" -> "count";
      case "index", "lex", "false" -> "index";
      default -> throw JsonMembers.wrongValue("facet.sort", "\"count\" or \"index\"", value);
    };
  }

  private String interval(IndexField field, String written) {
    QueryScanner text = new QueryScanner(written.strip());
    Optional<String> label = LocalParameters.read(text).first("key");
    Matcher interval = INTERVAL.matcher(text.rest());
    if (!interval.matches()) {
      throw JsonMembers.wrongValue(INTERVALS, "an interval such as [0,10) or (5,*]", written);
    }
    return "{!key=%s}%s%s,%s%s"
        .formatted(
            LuceneSyntax.quote(label.orElse(written)),
            interval.group(1),
            bound(field, interval.group(2).strip()),
            bound(field, interval.group(3).strip()),
            interval.group(4));
  }

  private String bound(IndexField field, String typed) {
    if (field.kind() == FieldKind.INET) {
      throw new InvalidSearchException(
          "An interval facet cannot divide the addresses of "
              + quote(field.name())
              + ". Use \"query\" facets");
    }
    return typed.equals("*") ? typed : QueryLiterals.inOrder(field, fields, typed);
  }

  private static String withoutPrefix(String key) {
    return key.startsWith(PREFIX) ? key.substring(PREFIX.length()) : key;
  }

  private static InvalidSearchException unknownKey(String key) {
    List<String> known = new ArrayList<>(NAMES);
    Stream.of(FacetKind.values()).map(FacetKind::key).forEach(known::add);
    String field = key.startsWith("f.") ? key.substring(0, key.indexOf('.', 2) + 1) : "";
    return new InvalidSearchException(
        "Unknown key %s in \"facet\". Did you mean \"%s\"?"
            .formatted(quote(key), field + Spelling.nearest(key.substring(field.length()), known)));
  }
}
