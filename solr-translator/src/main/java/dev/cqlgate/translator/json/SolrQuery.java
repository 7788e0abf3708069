package dev.cqlgate.translator.json;

import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.text.Spelling;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.TimeZone;
import java.util.regex.Pattern;

/**
 * The value of {@code solr_query}: a bare Lucene query, or DSE's JSON. The queries in it are still
 * as the user wrote them.
 */
public record SolrQuery(
    String query,
    List<String> filters,
    Optional<String> sort,
    Optional<JsonMembers> facet,
    Optional<String> timeZone,
    RouteHints routes,
    SearchOptions options) {

  public static final String COLUMN = "solr_query";

  /** The query of a search that has no solr_query. */
  public static final SolrQuery MATCH_ALL = bare(LuceneSyntax.ALL_ROWS);

  /**
   * The length is limited because a query is translated on a thread that serves other clients too.
   */
  private static final int MAX_CHARS = 1 << 20;

  private static final String FACET = "facet";
  private static final List<String> KEYS =
      List.of(
          "q",
          "fq",
          "sort",
          "start",
          FACET,
          "TZ",
          "tz",
          "paging",
          "timeAllowed",
          "distrib.singlePass",
          "shards.failover",
          "shards.tolerant",
          "commit",
          RouteHints.PARTITION,
          RouteHints.RANGE,
          "query.name",
          "useFieldCache");

  /** Local parameters, and an exclusive range on the default field, start with a brace too. */
  private static final Pattern LUCENE_IN_BRACES =
      Pattern.compile("\\{(!|\\s*+[^\\s\"':]++\\s++TO\\s)");

  private static SolrQuery bare(String query) {
    return new SolrQuery(
        query,
        List.of(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        RouteHints.NONE,
        SearchOptions.DEFAULTS);
  }

  public static SolrQuery parse(String value, int maxNesting) {
    if (value.length() > MAX_CHARS) {
      throw new InvalidSearchException(
          "solr_query can have %s characters, and this one has %s"
              .formatted(MAX_CHARS, value.length()));
    }
    String text = (value.startsWith("\uFEFF") ? value.substring(1) : value).stripLeading();
    if (!text.startsWith("{") || LUCENE_IN_BRACES.matcher(text).lookingAt()) {
      return bare(requireQuery(text));
    }
    JsonMembers json = JsonMembers.read(text, maxNesting);
    checkKeys(json);
    // Validated and then ignored: fields without doc values can always be used to sort and facet.
    json.flag("useFieldCache");
    return new SolrQuery(
        requireQuery(json.text("q").orElse(LuceneSyntax.ALL_ROWS)),
        json.all("fq").stream().filter(filter -> !filter.isBlank()).toList(),
        Optional.of(String.join(",", json.all("sort"))).filter(sort -> !sort.isBlank()),
        json.object(FACET),
        json.text("TZ").or(() -> json.text("tz")).map(SolrQuery::checkZone),
        new RouteHints(json.all(RouteHints.PARTITION), json.all(RouteHints.RANGE)),
        SearchOptions.read(json));
  }

  /** This query without its {@code fq}. */
  public SolrQuery withoutFilters() {
    return new SolrQuery(query, List.of(), sort, facet, timeZone, routes, options);
  }

  private static String requireQuery(String query) {
    if (query.isBlank()) {
      throw new InvalidSearchException(
          "The query in solr_query is empty. Use *:* to match every row");
    }
    return query;
  }

  private static void checkKeys(JsonMembers json) {
    for (String key : json.scalarKeys()) {
      checkKnown(key);
    }
    for (String key : json.objectKeys()) {
      checkKnown(key);
      if (!key.equals(FACET)) {
        throw new InvalidSearchException(
            "\"%s\" in solr_query cannot be a JSON object; only \"facet\" can".formatted(key));
      }
    }
    if (!json.all(FACET).isEmpty()) {
      throw JsonMembers.wrongValue(
          FACET, "an object such as {\"field\":\"name\"}", json.all(FACET).get(0));
    }
  }

  private static void checkKnown(String key) {
    if (KEYS.contains(key)) {
      return;
    }
    String advice =
        switch (key) {
          case "rows", "limit" -> "Set the number of rows with CQL's LIMIT";
          case "fl" -> "Name the columns in the select list";
          case "df", "q.op", "defType", "qf" ->
              "Give it as a local parameter of \"q\", as in {!edismax qf=title q.op=AND}words";
          default -> adviceByPrefix(key);
        };
    throw new InvalidSearchException(
        "Unknown key %s in the JSON of solr_query. %s"
            .formatted(InvalidSearchException.quote(key), advice));
  }

  private static String adviceByPrefix(String key) {
    if (key.startsWith("facet.")) {
      return "Put it inside \"facet\", as in \"facet\":{\"field\":\"name\"}";
    }
    return switch (key.split("\\.", 2)[0]) {
      case "stats" -> "Solr's statistics are not supported in CQL. Use /select over HTTP";
      case "group" -> "Grouping of results is not supported in CQL. Use /select over HTTP";
      case "spellcheck" -> "Spell checking is not supported in CQL. Use /select over HTTP";
      default -> "Did you mean \"" + Spelling.nearest(key, KEYS) + "\"?";
    };
  }

  /** The name by which Solr knows a time zone. */
  public static String checkZone(String zone) {
    try {
      // Solr knows offsets only as GMT+01:00, which is how TimeZone names them.
      return TimeZone.getTimeZone(ZoneId.of(zone.strip(), ZoneId.SHORT_IDS).normalized()).getID();
    } catch (DateTimeException unknown) {
      throw JsonMembers.wrongValue("TZ", "a time zone such as Europe/Lisbon", zone);
    }
  }
}
