package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.ConsistencyParameter;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.json.RouteHints;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.TableShape;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/** The parameters that say how a search runs, rather than what it matches. */
public final class ExecutionOptions {
  private static final String TOLERANT = "shards.tolerant";
  private static final String SINGLE_PASS = "distrib.singlePass";
  private static final Set<String> PARAMETERS =
      Set.of(
          "NOW",
          "TZ",
          "timeAllowed",
          "minExactCount",
          TOLERANT,
          "shards.failover",
          "distrib",
          SINGLE_PASS,
          "commit",
          "query.name",
          "route.partition",
          "route.range",
          "useFieldCache",
          ConsistencyParameter.NAME);

  private ExecutionOptions() {}

  public static boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  /** Checks them, and gives them to the search and its main request. */
  public static void apply(SearchContext search) {
    Parameters given = search.parameters();
    if (given.names().stream().noneMatch(PARAMETERS::contains)) {
      return;
    }
    if (!given.flag("distrib").orElse(true)) {
      throw new InvalidSearchException(
          "distrib=false is not supported: a search covers the whole index. Remove it");
    }
    SearchOptions options =
        new SearchOptions(
            0,
            Optional.empty(),
            // As in Solr, zero and -1 mean that the search sets no limit of its own.
            given.integer("timeAllowed", -1).filter(millis -> millis > 0).map(Duration::ofMillis),
            given.isOn(SINGLE_PASS),
            given.flag("shards.failover").orElse(true),
            given.isOn(TOLERANT),
            given.flag("commit"),
            given.text("query.name"));
    search.setOptions(options);
    SolrParameters request = search.request();
    options.timeAllowed().ifPresent(time -> request.add("timeAllowed", time.toMillis()));
    given.flag(TOLERANT).ifPresent(tolerant -> request.add(TOLERANT, tolerant));
    given.flag(SINGLE_PASS).ifPresent(single -> request.add(SINGLE_PASS, single));
    given.integer("minExactCount", -1).ifPresent(count -> request.add("minExactCount", count));
    given.text("NOW").ifPresent(now -> request.add("NOW", epochMillis(now)));
    given.text("TZ").ifPresent(zone -> request.add("TZ", zone(zone)));
    if (given.has(ConsistencyParameter.NAME)) {
      search.scope().readRowsAt(ConsistencyParameter.of(given));
    }
    // Validated and then ignored, as over CQL.
    given.flag("useFieldCache");
    checkRoutes(given, search.table());
  }

  private static long epochMillis(String now) {
    try {
      return Long.parseLong(now.strip());
    } catch (NumberFormatException notANumber) {
      throw Parameters.wrongValue("NOW", "milliseconds since 1970", now);
    }
  }

  private static String zone(String zone) {
    try {
      return SolrQuery.checkZone(zone);
    } catch (InvalidSearchException unknown) {
      throw Parameters.wrongValue("TZ", "a time zone such as Europe/Lisbon", zone);
    }
  }

  private static void checkRoutes(Parameters given, TableShape table) {
    try {
      new RouteHints(given.all("route.partition"), given.all("route.range")).check(table, false);
    } catch (InvalidSearchException invalid) {
      throw new InvalidSearchException(
          "The parameter " + invalid.getMessage().replaceFirst(" in solr_query", ""));
    }
  }
}
