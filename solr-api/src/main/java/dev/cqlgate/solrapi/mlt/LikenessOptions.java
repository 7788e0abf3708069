package dev.cqlgate.solrapi.mlt;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.NameLists;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.mlt.TermChooser;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the {@code mlt.*} parameters say about the terms of a seed.
 *
 * @param fields by the user's names
 * @param maxTokens the most words that are read of one value
 */
record LikenessOptions(
    Map<String, IndexField> fields,
    Map<String, Float> fieldBoosts,
    int maxTokens,
    TermChooser.Options choice) {
  static final Set<String> PARAMETERS =
      Set.of(
          "mlt.fl",
          "mlt.qf",
          "mlt.mintf",
          "mlt.mindf",
          "mlt.maxdf",
          "mlt.maxdfpct",
          "mlt.minwl",
          "mlt.maxwl",
          "mlt.maxqt",
          "mlt.maxntp",
          "mlt.boost");

  /** Solr allows 1024 clauses in a query. */
  private static final int MAX_QUERY_TERMS = 1_000;

  private static final int MAX_FIELDS = 100;
  private static final Pattern BOOSTED = Pattern.compile("([^^]+)(?:\\^(\\d{0,9}\\.?\\d{1,9}))?");

  static LikenessOptions of(Parameters given, SearchContext search) {
    int maxTerms = given.integer("mlt.maxqt", 0).orElse(25);
    if (maxTerms > MAX_QUERY_TERMS) {
      throw Parameters.wrongValue("mlt.maxqt", "at most " + MAX_QUERY_TERMS, "" + maxTerms);
    }
    return new LikenessOptions(
        fields(given, search),
        boosts(given, search),
        given.integer("mlt.maxntp", 0).orElse(5_000),
        new TermChooser.Options(
            given.integer("mlt.mintf", Integer.MIN_VALUE).orElse(2),
            given.integer("mlt.mindf", Integer.MIN_VALUE).orElse(5),
            given.integer("mlt.maxdf", 0).orElse(Integer.MAX_VALUE),
            given.integer("mlt.maxdfpct", 0),
            given.integer("mlt.minwl", Integer.MIN_VALUE).orElse(0),
            given.integer("mlt.maxwl", Integer.MIN_VALUE).orElse(0),
            maxTerms,
            given.isOn("mlt.boost")));
  }

  /** Whether a field's terms are texts. Like Solr's points, numbers and shapes have none. */
  static boolean hasTerms(IndexField field) {
    return switch (field.kind()) {
      case WORDS, STRING, LOWER_CASE_STRING, UUID, TIME, INET, VARINT, DECIMAL -> true;
      default -> false;
    };
  }

  private static Map<String, IndexField> fields(Parameters given, SearchContext search) {
    List<String> names = NameLists.split(given.all("mlt.fl"));
    if (names.isEmpty() || names.size() > MAX_FIELDS) {
      throw new InvalidSearchException(
          "mlt.fl must name from 1 to %s fields by which rows are compared".formatted(MAX_FIELDS));
    }
    Map<String, IndexField> fields = new LinkedHashMap<>();
    for (String name : names) {
      IndexField field = search.fields().searchable(name);
      if (hasTerms(field)) {
        fields.put(name, field);
      } else {
        search.scope().warn("Rows are not compared by %s, which is no text".formatted(quote(name)));
      }
    }
    return fields;
  }

  private static Map<String, Float> boosts(Parameters given, SearchContext search) {
    Map<String, Float> boosts = new HashMap<>();
    for (String item : NameLists.split(given.all("mlt.qf"))) {
      Matcher boosted = BOOSTED.matcher(item);
      if (!boosted.matches()) {
        throw Parameters.wrongValue("mlt.qf", "fields with boosts, such as name^2 body", item);
      }
      boosts.put(
          search.fields().searchable(boosted.group(1)).name(),
          boosted.group(2) == null ? 1 : Float.parseFloat(boosted.group(2)));
    }
    return boosts;
  }
}
