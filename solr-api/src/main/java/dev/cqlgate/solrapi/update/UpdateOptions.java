package dev.cqlgate.solrapi.update;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.request.ConsistencyParameter;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** What the parameters of an update, and the attributes of its commands, say beside their rows. */
final class UpdateOptions {
  private static final String TTL = "ttl";
  private static final String PARTIAL_DELETES = "allowPartialDeletes";

  /** Those that hold for the whole request, and so cannot be attributes. */
  private static final Set<String> OF_REQUEST =
      Set.of(ConsistencyParameter.NAME, TTL, PARTIAL_DELETES);

  /** Cassandra's limit of twenty years. */
  private static final int MAX_TTL_SECONDS = 630_720_000;

  /** They tune Solr's own commits and routing, and change no row. */
  private static final Set<String> HARMLESS =
      Set.of(
          "waitSearcher",
          "waitFlush",
          "openSearcher",
          "expungeDeletes",
          "maxSegments",
          "_route_",
          "route",
          "_stateVer_",
          "min_rf");

  private final Parameters parameters;
  private final ConsistencyLevel consistency;
  private final Optional<Integer> ttlSeconds;
  private final boolean partialDeletes;
  private final Set<String> warnings = new LinkedHashSet<>();
  private boolean commits;
  private Optional<Duration> commitWithin = Optional.empty();

  /** Refuses any parameter that is neither an update's nor the format's. */
  UpdateOptions(Parameters parameters, Predicate<String> ofFormat) {
    this.parameters = parameters;
    this.consistency = ConsistencyParameter.of(parameters);
    this.ttlSeconds = parameters.integer(TTL, 0);
    this.partialDeletes = parameters.isOn(PARTIAL_DELETES);
    if (ttlSeconds.orElse(0) > MAX_TTL_SECONDS) {
      throw Parameters.wrongValue(
          TTL, "at most " + MAX_TTL_SECONDS + " seconds", parameters.text(TTL).orElseThrow());
    }
    parameters.requireKnown(
        name ->
            OF_REQUEST.contains(name)
                || ofFormat.test(name)
                || parameters.all(name).stream().allMatch(value -> apply(name, value)));
  }

  ConsistencyLevel consistency() {
    return consistency;
  }

  Optional<Integer> ttlSeconds() {
    return ttlSeconds;
  }

  boolean allowsPartialDeletes() {
    return partialDeletes;
  }

  boolean commits() {
    return commits;
  }

  /** The shortest that any command asked for. */
  Optional<Duration> commitWithin() {
    return commitWithin;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** See {@link UpdateCommands#command}. */
  void command(String name) {
    if (!Set.of("commit", "optimize", "rollback").contains(name)) {
      throw new InvalidSearchException(
          "The command %s is unknown. Use add, delete, commit or optimize. Documents go in a JSON array, in XML's <add>, or to /update/json/docs"
              .formatted(quote(name)));
    }
    apply(name, "true");
  }

  /** See {@link UpdateCommands#option}. */
  void option(String command, String name, String value) {
    if (!apply(name, value)) {
      throw new InvalidSearchException(
          "The option %s of %s is unknown, or is not supported. Remove it"
              .formatted(quote(name), command));
    }
  }

  /** See {@link UpdateCommands#parameters}. */
  void parameters(Parameters repeated) {
    for (String name : repeated.names()) {
      if (!repeated.all(name).equals(parameters.all(name)) && !ReplyFormat.accepts(name)) {
        repeated.all(name).forEach(value -> option("the request's body", name, value));
      }
    }
  }

  /** Returns whether the name is known. */
  private boolean apply(String name, String value) {
    switch (name) {
      case "commit", "softCommit" -> commits |= Parameters.parseFlag(name, value);
      case "optimize" -> {
        if (Parameters.parseFlag(name, value)) {
          commits = true;
          warn("An optimize only commits. Solr merges the index's segments by itself.");
        }
      }
      case "commitWithin" -> within(Duration.ofMillis(Parameters.parseInteger(name, value, -1)));
      case "rollback", "prepareCommit" ->
          requireFlag(name, value, false, "every write is in the table at once, and stays there");
      case "overwrite" -> requireFlag(name, value, true, "a table has one row for each key");
      case "replacefields" ->
          requireFlag(name, value, true, "an add replaces the whole row. Use CQL's UPDATE");
      case "fromPending", "fromCommitted" ->
          requireFlag(name, value, true, "a delete removes the row from the table");
      case "boost" ->
          require(value.matches("1(\\.0*)?"), name, value, "boost in the query instead");
      case "_version_", "version" ->
          require(value.equals("0"), name, value, "rows have no version. Use CQL's IF");
      default -> {
        return HARMLESS.contains(name);
      }
    }
    return true;
  }

  /** As in Solr, zero and -1 set no time. */
  private void within(Duration time) {
    if (time.toMillis() > 0 && commitWithin.filter(set -> set.compareTo(time) < 0).isEmpty()) {
      commitWithin = Optional.of(time);
    }
  }

  private static void requireFlag(String name, String value, boolean supported, String reason) {
    require(Parameters.parseFlag(name, value) == supported, name, value, reason);
  }

  private static void require(boolean supported, String name, String value, String reason) {
    if (!supported) {
      throw new InvalidSearchException(
          "%s is not supported: %s".formatted(quote(name + "=" + value), reason));
    }
  }
}
