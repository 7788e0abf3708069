package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.QueryDsl;
import dev.cqlgate.solrapi.request.SolrJson;
import dev.cqlgate.translator.facet.BucketLimits;
import dev.cqlgate.translator.facet.FacetPlanner;
import dev.cqlgate.translator.facet.FacetShape;
import dev.cqlgate.translator.facet.ShardedFacets;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.QueryLiterals;
import dev.cqlgate.translator.syntax.DateMath;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Checks the members of {@code json.facet}, and writes each afresh for Solr.
 *
 * @param nested whether they are computed for each bucket of another facet
 */
record JsonFacetReader(SearchContext search, JsonDomains domains, boolean nested) {
  private static final String TYPE = "type";
  private static final String FIELD = "field";
  private static final String PROCESS_EMPTY = "processEmpty";
  private static final long ANY = Long.MIN_VALUE;
  private static final long DEFAULT_LIMIT = 10;

  /** What a facet of one type adds to that which all have. */
  private record Own(List<FacetShape> shapes, Optional<String> termsOf) {
    Own(FacetShape shape) {
      this(List.of(shape), Optional.empty());
    }
  }

  JsonFacet.Members members(JsonOptions json) {
    Map<String, JsonFacet> byKey = new LinkedHashMap<>();
    for (String label : json.names()) {
      if (!label.equals(PROCESS_EMPTY)) {
        Object member =
            json.value(label).orElseThrow(() -> json.wrongValue(label, "an object or a text"));
        byKey.put("k" + byKey.size(), member(label, json.path() + "." + label, member));
      }
    }
    return new JsonFacet.Members(byKey, json.flag(PROCESS_EMPTY).orElse(false));
  }

  /** An object has a {@code type}, or else is <code>{TYPE: options}</code> as in Solr 5. */
  private JsonFacet member(String label, String path, Object value) {
    JsonOptions given =
        new JsonOptions(path, value instanceof String ? Map.of("func", value) : value);
    if (given.names().size() != 1 || given.names().contains(TYPE)) {
      return member(label, given.text(TYPE).orElseThrow(() -> given.missing(TYPE)), given);
    }
    String type = given.names().get(0);
    Object options = given.value(type).orElse(Map.of());
    String mainOption = type.equals("terms") ? FIELD : type;
    return member(
        label,
        type,
        new JsonOptions(path, options instanceof String ? Map.of(mainOption, options) : options));
  }

  private JsonFacet member(String label, String type, JsonOptions given) {
    if (type.equals("func")) {
      return new JsonAggregations(search).read(label, given);
    }
    Map<String, Object> request = new LinkedHashMap<>();
    request.put(TYPE, type);
    JsonFacet.Members members =
        type.equals("heatmap")
            ? JsonFacet.Members.NONE
            : given
                .object("facet")
                .map(new JsonFacetReader(search, domains, true)::members)
                .orElse(JsonFacet.Members.NONE);
    Own own =
        switch (type) {
          case "terms", FIELD -> terms(given, members, request);
          case "query" -> query(given, members, request);
          case "range" -> range(label, given, members, request);
          case "heatmap" -> heatmap(given, request);
          default ->
              throw given.error(
                  "has the unknown type %s. Use terms, query, range, heatmap or func"
                      .formatted(quote(type)));
        };
    Map<String, Object> domain = domains.of(given);
    given.requireKnown();
    if (!domain.isEmpty()) {
      request.put("domain", domain);
    }
    if (!members.equals(JsonFacet.Members.NONE)) {
      request.put("facet", members.request());
    }
    List<FacetShape> shapes =
        JsonDomains.replacesHits(domain)
            ? own.shapes.stream().<FacetShape>map(FacetShape.OfAllRows::new).toList()
            : own.shapes;
    return new JsonFacet.Buckets(label, request, shapes, own.termsOf, members);
  }

  private Own terms(JsonOptions given, JsonFacet.Members members, Map<String, Object> request) {
    String field = FieldResolver.require(field(given), FieldRole.FACET, "facets").name();
    int limit = BucketLimits.bounded(given.integer("limit", ANY).orElse(DEFAULT_LIMIT));
    request.put(FIELD, field);
    request.put("limit", limit);
    long made = limit + pass("offset", given.integer("offset", 0), request).orElse(0L);
    for (String name : List.of("overrequest", "overrefine")) {
      made += Math.max(0, pass(name, given.integer(name, -1), request).orElse(0L));
    }
    if (made > Integer.MAX_VALUE / 2) {
      throw given.error("has too large an offset, overrequest or overrefine");
    }
    long minCount = pass("mincount", given.integer("mincount", 0), request).orElse(1L);
    for (String name : List.of("missing", "allBuckets")) {
      made += pass(name, given.flag(name), request).orElse(false) ? 1 : 0;
    }
    pass("numBuckets", given.flag("numBuckets"), request);
    pass("prefix", given.text("prefix"), request);
    request.put("refine", refines(given));
    // These only choose how Solr counts, and some choices find nothing in a field without terms.
    given.choice("method", "dv", "uif", "dvhash", "enum", "stream", "smart");
    given.integer("cacheDf", ANY);
    given.flag("perSeg");
    Optional<String> sort = sort("sort", given, members, request);
    String first = sort("prelim_sort", given, members, request).or(() -> sort).orElse("count");
    if (!search.scope().isOneCore() && !request.containsKey("overrequest")) {
      Optional<Integer> more = overrequest(first.equals("index"), minCount, limit, members);
      made += pass("overrequest", more, request).orElse(0);
    }
    List<FacetShape> shapes = new ArrayList<>();
    shapes.add(
        new FacetShape.Values(
            field, made, minCount == 0, FacetShape.OBJECT_BYTES, members.shapes()));
    // Solr computes what it sorts by first for every value at once.
    List<FacetShape> ofEveryValue = members.states(first::equals);
    if (!ofEveryValue.isEmpty()) {
      shapes.add(FacetShape.Values.all(field, 0, ofEveryValue));
    }
    return new Own(shapes, Optional.of(field));
  }

  /**
   * The buckets that each shard adds to the limit, where Solr's default would lose some. Nested
   * facets keep that default, since their buckets multiply.
   */
  private Optional<Integer> overrequest(
      boolean byIndex, long minCount, int limit, JsonFacet.Members members) {
    if (byIndex) {
      // The values that reach the least count can be anywhere in a shard's list.
      return minCount > 1 ? Optional.of(BucketLimits.MAX_BUCKETS) : Optional.empty();
    }
    boolean alone =
        !nested && members.byKey().values().stream().noneMatch(JsonFacet.Buckets.class::isInstance);
    return alone ? Optional.of(ShardedFacets.OVERREQUEST + limit / 10) : Optional.empty();
  }

  /** Refining is the default, since the counts of several shards can be too low without it. */
  private static boolean refines(JsonOptions given) {
    return given.value("refine").filter(String.class::isInstance).isPresent()
        ? given.choice("refine", "simple", "none").equals(Optional.of("simple"))
        : given.flag("refine").orElse(true);
  }

  /** Writes an order, and returns Solr's name for what it sorts by. */
  private static Optional<String> sort(
      String option, JsonOptions given, JsonFacet.Members members, Map<String, Object> request) {
    Optional<Object> order = given.value(option);
    if (order.isEmpty()) {
      return Optional.empty();
    }
    String text = order.get().toString();
    if (order.get() instanceof Map<?, ?> object && object.size() == 1) {
      Map.Entry<?, ?> only = object.entrySet().iterator().next();
      Object direction = only.getValue();
      text = only.getKey() + " " + (direction == null ? "desc" : direction);
    }
    boolean ascending = text.endsWith(" asc") || text.equals("index");
    String name = text.replaceFirst(" (asc|desc)$", "");
    String key =
        Optional.of(name)
            .filter(List.of("count", "index")::contains)
            .or(() -> members.keyOfAggregation(name))
            .orElseThrow(
                () ->
                    given.wrongValue(
                        option, "count, index or the name of an aggregation, with asc or desc"));
    request.put(option, key + (ascending ? " asc" : " desc"));
    return Optional.of(key);
  }

  private Own query(JsonOptions given, JsonFacet.Members members, Map<String, Object> request) {
    String query =
        given.value("q").or(() -> given.value("query")).map(QueryDsl::toQuery).orElse("*:*");
    request.put("q", search.queries().query(query));
    return new Own(new FacetShape.Fixed(1, false, FacetShape.OBJECT_BYTES, members.shapes()));
  }

  private Own range(
      String label, JsonOptions given, JsonFacet.Members members, Map<String, Object> request) {
    IndexField field = field(given);
    request.put(FIELD, FacetPlanner.rangeField(field, search.fields(), "query facets").name());
    pass("mincount", given.integer("mincount", 0), request);
    pass("hardend", given.flag("hardend"), request);
    pass("include", given.texts("include"), request);
    int others = pass("other", given.texts("other"), request).isPresent() ? 3 : 0;
    Optional<Object> listed = given.value("ranges");
    long ranges =
        listed.isPresent()
            ? listedRanges(label, field, SolrJson.items(listed.get()), given, request)
            : evenRanges(label, field, given, request);
    // Solr aggregates all ranges at once.
    List<FacetShape> children =
        Stream.concat(members.shapes().stream(), members.states(any -> true).stream()).toList();
    return new Own(
        new FacetShape.Fixed(
            ranges + others, listed.isPresent(), FacetShape.OBJECT_BYTES, children));
  }

  private long evenRanges(
      String label, IndexField field, JsonOptions given, Map<String, Object> request) {
    List<String> values = new ArrayList<>();
    for (String name : List.of("start", "end", "gap")) {
      values.add(
          pass(name, bound(field, given, name), request).orElseThrow(() -> given.missing(name)));
    }
    DateMath dates = DateMath.of(search.request());
    return BucketLimits.checkRange(
        label, values.get(0), values.get(1), values.get(2), dates, "gap");
  }

  private static long listedRanges(
      String label,
      IndexField field,
      List<?> items,
      JsonOptions given,
      Map<String, Object> request) {
    if (Stream.of("start", "end", "gap").anyMatch(name -> given.value(name).isPresent())) {
      throw given.error("can have ranges, or else start, end and gap, but not both");
    }
    BucketLimits.check(label, items.size(), "Give it fewer ranges");
    List<Object> ranges = new ArrayList<>();
    for (Object item : items) {
      JsonOptions range = new JsonOptions(given.path() + ".ranges", item == null ? "null" : item);
      Map<String, Object> written = new LinkedHashMap<>();
      if (pass("range", range.text("range"), written).isEmpty()) {
        for (String end : List.of("from", "to")) {
          pass(end, bound(field, range, end), written);
          pass("inclusive_" + end, range.flag("inclusive_" + end), written);
        }
      }
      range.requireKnown();
      ranges.add(written);
    }
    request.put("ranges", ranges);
    return ranges.size();
  }

  private static Optional<String> bound(IndexField field, JsonOptions given, String name) {
    return given.scalar(name).map(value -> QueryLiterals.day(field, value));
  }

  private Own heatmap(JsonOptions given, Map<String, Object> request) {
    request.put(FIELD, FacetPlanner.heatmapField(field(given)).name());
    pass("geom", given.text("geom").map(QueryLiterals::shape), request);
    pass("gridLevel", given.integer("gridLevel", 1), request);
    pass("distErr", given.number("distErr"), request);
    pass("distErrPct", given.number("distErrPct"), request);
    pass("format", given.choice("format", "ints2D", "png"), request);
    pass(
        "maxCells",
        given.integer("maxCells", 1).map(cells -> Math.min(cells, BucketLimits.MAX_BUCKETS)),
        request);
    return new Own(FacetShape.Fixed.HEATMAP);
  }

  private IndexField field(JsonOptions given) {
    return search
        .fields()
        .declared(
            given.text(FIELD).or(() -> given.text("f")).orElseThrow(() -> given.missing(FIELD)));
  }

  /** Gives Solr an option if it is present, and returns it. */
  private static <T> Optional<T> pass(String name, Optional<T> value, Map<String, Object> request) {
    value.ifPresent(given -> request.put(name, given));
    return value;
  }
}
