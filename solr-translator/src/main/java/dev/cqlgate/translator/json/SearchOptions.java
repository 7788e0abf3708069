package dev.cqlgate.translator.json;

import com.google.errorprone.annotations.Immutable;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/**
 * The keys of a JSON query that say how a search runs, rather than what it matches.
 *
 * @param driverPaging empty where the query leaves it to the server's setting
 * @param failover whether a request that failed on one Solr node may be tried on another
 * @param tolerant whether a partial result is better than an error
 * @param commit whether earlier writes must be searchable first; empty where the query does not say
 * @param name what the slow-search log calls the query
 */
@Immutable
public record SearchOptions(
    int start,
    Optional<Boolean> driverPaging,
    Optional<Duration> timeAllowed,
    boolean singlePass,
    boolean failover,
    boolean tolerant,
    Optional<Boolean> commit,
    Optional<String> name) {

  /** The options of a query that sets none. */
  public static final SearchOptions DEFAULTS = read(JsonMembers.empty());

  static SearchOptions read(JsonMembers json) {
    return new SearchOptions(
        json.integer("start", 0).orElse(0),
        json.text("paging").map(SearchOptions::isDriverPaging),
        // As in Solr, zero and -1 mean that the query sets no limit of its own.
        json.integer("timeAllowed", -1).filter(millis -> millis > 0).map(Duration::ofMillis),
        json.flag("distrib.singlePass").orElse(false),
        json.flag("shards.failover").orElse(true),
        json.flag("shards.tolerant").orElse(false),
        json.flag("commit"),
        json.text("query.name"));
  }

  private static boolean isDriverPaging(String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "driver", "on" -> true;
      case "off" -> false;
      default -> throw JsonMembers.wrongValue("paging", "\"driver\" or \"off\"", value);
    };
  }
}
