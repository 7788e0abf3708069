package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.PartitionSet;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes each {@code {!join}} in the queries on one table as a query for a list of partitions, and
 * collects the joins that must supply those lists. Solr's own join is not used: it needs the two
 * collections on one node with equal shards, or else caches its results across commits.
 */
public final class JoinWriter {
  private static final Pattern TABLE = Pattern.compile("(?:(\"?)(\\w+)\\1\\.)?(\"?)(\\w+)\\3");

  private final TableShape table;
  private final IndexSchema schema;
  private final FieldResolver fields;
  private final Map<JoinCall.Source, JoinCall> calls = new LinkedHashMap<>();

  public JoinWriter(TableShape table, IndexSchema schema, FieldResolver fields) {
    this.table = table;
    this.schema = schema;
    this.fields = fields;
  }

  /** The joins so far. One that is written several times is listed once. */
  public List<JoinCall> calls() {
    return List.copyOf(calls.values());
  }

  boolean isEmpty() {
    return calls.isEmpty();
  }

  /**
   * Writes one join.
   *
   * @param parameters the local parameters that Solr gets too, each after a space
   */
  String write(
      ParserCall call, String parameters, UserParameters given, PatternBudget budget, int depth) {
    TableId other = call.local().first("fromIndex").map(this::tableNamed).orElse(table.id());
    call.local().first("to").ifPresent(to -> JoinCall.requireKey("to", to, table));
    checkOptions(call);
    JoinCall.requireAllowed(schema);
    // Which rows match says which keys they have.
    table.partitionKey().forEach(fields::touch);
    String unused = "join" + calls.size();
    JoinCall join =
        calls.computeIfAbsent(
            new JoinCall.Source(other, call.local().first("from"), call.body()),
            source -> new JoinCall(source, table, unused, given.inJoin(), budget, depth));
    return PartitionSet.query(table, parameters, join.parameter());
  }

  private TableId tableNamed(String name) {
    Matcher parts = TABLE.matcher(name);
    if (!parts.matches()) {
      throw new InvalidSearchException(
          "The fromIndex of {!join} must be keyspace.table, not " + quote(name));
    }
    String keyspace = table.id().keyspace();
    if (parts.group(2) != null && !parts.group(2).equals(keyspace)) {
      throw new InvalidSearchException(
          "{!join} needs two tables of one keyspace with the same partition key, and %s is not in the keyspace %s"
              .formatted(quote(name), keyspace));
    }
    return new TableId(keyspace, parts.group(4));
  }

  private static void checkOptions(ParserCall call) {
    String score = call.local().first("score").orElse("none");
    if (!score.equalsIgnoreCase("none")) {
      throw new InvalidSearchException(
          "{!join} gives every match the same score, so score can only be none, not "
              + quote(score));
    }
    String force = call.local().first("force").orElse("true");
    if (!force.matches("(?i)true|false")) {
      throw new InvalidSearchException(
          "The force of {!join} must be true or false, not " + quote(force));
    }
    if (call.body().isBlank()) {
      throw new InvalidSearchException(
          "{!join} needs a query on the other table, after its closing brace or as v='...'. Use *:* for any row");
    }
  }
}
