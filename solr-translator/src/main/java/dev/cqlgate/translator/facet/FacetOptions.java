package dev.cqlgate.translator.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The options of a search's classic facets: those for all fields, and those of the form {@code
 * f.name.option}.
 */
final class FacetOptions {
  static final String PREFIX = "facet.";

  /** Solr's defaults for the options by which it merges the counts of shards. */
  static final Map<String, String> DEFAULTS =
      Map.of(
          "limit", "100",
          "offset", "0",
          "mincount", "0",
          "pivot.mincount", "1",
          "missing", "false",
          "exists", "false",
          "sort", "count",
          "overrequest.count", "10",
          "overrequest.ratio", "1.5");

  private static final String ALL_FIELDS = "";
  private static final List<String> IN_CQL =
      List.of(
          ("limit offset mincount missing sort prefix contains contains.ignoreCase matches"
                  + " excludeTerms method threads exists enum.cache.minDf overrequest.count"
                  + " overrequest.ratio pivot.mincount range.start range.end range.gap range.hardend"
                  + " range.include range.other range.method interval.set heatmap.geom"
                  + " heatmap.gridLevel heatmap.distErrPct heatmap.distErr heatmap.format")
              .split(" "));
  private static final List<String> OVER_HTTP =
      Stream.concat(
              IN_CQL.stream(),
              Stream.of(
                  ("zeros heatmap.maxCells date.start date.end date.gap date.hardend date.include"
                          + " date.other")
                      .split(" ")))
          .toList();
  private static final Pattern OF_OTHER_KINDS =
      Pattern.compile("(range|date|interval|heatmap)\\..*");

  private final FacetSyntax syntax;
  private final FieldResolver fields;
  private final FacetOptionValues values;
  private final Map<String, Map<String, List<String>>> byField;

  FacetOptions(
      Map<String, List<String>> given,
      FacetSyntax syntax,
      FieldResolver fields,
      QueryRewriter queries) {
    this.syntax = syntax;
    this.fields = fields;
    this.values = new FacetOptionValues(syntax, fields, queries);
    Map<String, List<String>> options = new LinkedHashMap<>(given);
    for (FacetKind kind :
        syntax == FacetSyntax.CQL ? FacetKind.IN_CQL : List.of(FacetKind.values())) {
      options.remove(kind.key());
      options.remove(kind.parameter());
    }
    this.byField = byField(options);
  }

  /** Whether a parameter is {@code facet.OPTION} or {@code f.NAME.facet.OPTION}. */
  static boolean isParameter(String name) {
    int at = name.startsWith("f.") ? name.lastIndexOf("." + PREFIX) + 1 : 0;
    return name.startsWith(PREFIX, at) && OVER_HTTP.contains(name.substring(at + PREFIX.length()));
  }

  static String withoutPrefix(String key) {
    return key.startsWith(PREFIX) ? key.substring(PREFIX.length()) : key;
  }

  /** The options of one field of a facet, with their values normalized for the field's type. */
  Map<String, List<String>> of(
      FacetKind kind, IndexField field, String label, Map<String, List<String>> local) {
    Map<String, Map<String, List<String>>> localByField = byField(local);
    localByField.keySet().forEach(name -> checkFieldName(name, List.of(label)));
    Map<String, List<String>> options = new TreeMap<>(optionsOf(ALL_FIELDS, byField));
    options.putAll(optionsOf(ALL_FIELDS, localByField));
    options.putAll(optionsOf(field.name(), byField));
    if (syntax == FacetSyntax.CQL) {
      // In Solr, an option for the field wins over a local one that names no field.
      options.putAll(optionsOf(ALL_FIELDS, localByField));
    } else if (kind == FacetKind.HEATMAP) {
      options.putAll(optionsOf(label, byField));
    }
    options.putAll(optionsOf(field.name(), localByField));
    options.entrySet().removeIf(each -> each.getValue().isEmpty() || !applies(each.getKey(), kind));
    return values.normalize(field, options);
  }

  /** Refuses an option for a name that is neither a field nor one of the labels. */
  void checkFieldNames(List<String> labels) {
    byField.keySet().forEach(name -> checkFieldName(name, labels));
  }

  private void checkFieldName(String name, List<String> labels) {
    boolean known =
        name.equals(ALL_FIELDS)
            || (syntax == FacetSyntax.HTTP && labels.contains(name))
            || fields.find(name).filter(field -> field.kind() != FieldKind.TUPLE).isPresent();
    if (!known) {
      fields.declared(name);
    }
  }

  private static Map<String, List<String>> optionsOf(
      String field, Map<String, Map<String, List<String>>> byField) {
    return byField.getOrDefault(field, Map.of());
  }

  private static boolean applies(String option, FacetKind kind) {
    return kind.listsValues()
        ? !OF_OTHER_KINDS.matcher(option).matches()
        : option.startsWith(kind.key() + ".")
            || (option.equals("mincount") && kind.inSolr() == FacetKind.RANGE);
  }

  private Map<String, Map<String, List<String>>> byField(Map<String, List<String>> options) {
    Map<String, Map<String, List<String>>> sorted = new LinkedHashMap<>();
    options.forEach(
        (written, given) -> {
          String key = withoutPrefix(written);
          String option = option(written);
          String field =
              key.equals(option)
                  ? ALL_FIELDS
                  : key.substring(2, key.length() - option.length() - 1)
                      .replaceFirst("\\.facet$", "");
          sorted.computeIfAbsent(field, absent -> new HashMap<>()).put(option, given);
        });
    return sorted;
  }

  /** A field's name may hold dots too, so the longest option that ends the key is the one meant. */
  private String option(String written) {
    String key = withoutPrefix(written);
    return names().stream()
        .filter(
            known ->
                key.equals(known)
                    || (key.startsWith("f.") && key.substring(2).endsWith("." + known)))
        .max(Comparator.comparingInt(String::length))
        .orElseThrow(() -> unknownKey(written));
  }

  private List<String> names() {
    return syntax == FacetSyntax.CQL ? IN_CQL : OVER_HTTP;
  }

  private InvalidSearchException unknownKey(String key) {
    if (syntax == FacetSyntax.HTTP) {
      return new InvalidSearchException(
          "The local parameter %s of a facet is unknown here, or is not supported. Remove it"
              .formatted(quote(key)));
    }
    List<String> known = new ArrayList<>(IN_CQL);
    FacetKind.IN_CQL.forEach(kind -> known.add(kind.key()));
    String field = key.startsWith("f.") ? key.substring(0, key.indexOf('.', 2) + 1) : "";
    return new InvalidSearchException(
        "Unknown key %s in \"facet\". Did you mean \"%s\"?"
            .formatted(quote(key), field + Spelling.nearest(key.substring(field.length()), known)));
  }
}
