package dev.cqlgate.catalog;

import static com.datastax.oss.driver.api.core.ConsistencyLevel.QUORUM;
import static com.datastax.oss.driver.api.core.ConsistencyLevel.SERIAL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchStatementBuilder;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.BatchableStatement;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.cql.Statement;
import dev.cqlgate.catalog.DefinitionFormat.Encoded;
import dev.cqlgate.catalog.DefinitionFormat.UnreadableException;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.TableId;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The Cassandra table of definitions.
 *
 * <p>All of it is one partition: a head row with the revision, a row for each table's document, and
 * a row for each file. So one conditional batch changes a document, its files and the revision
 * together, and watching for changes is the read of one small row.
 *
 * <p>Not thread-safe: {@link LiveCatalog}'s lock guards it.
 */
final class DefinitionTable {
  private static final InternalTable TABLE =
      new InternalTable(
          "definitions",
          List.of("part int", "kind text", "name text", "revision bigint", "content blob"),
          "part, kind, name",
          "");

  private static final String HEAD = "head";
  private static final String INDEX = "index";
  private static final String RESOURCE = "resource";
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final CqlSession session;
  private final String table;
  private final String oneRow;
  private final DefinitionDecoder decoder = new DefinitionDecoder();

  DefinitionTable(CqlSession session, CatalogKeyspace keyspace) {
    keyspace.ensureTable(session, TABLE);
    this.session = session;
    this.table = keyspace.qualify(TABLE.name());
    this.oneRow = " FROM " + table + " WHERE part = 0 AND kind = ? AND name = ?";
  }

  /** The current revision, or zero before the first gateway has started. */
  long revision(ConsistencyLevel level) {
    Row head = execute(statement("SELECT revision" + oneRow, HEAD, ""), level).one();
    return head == null ? 0 : head.getLong(0);
  }

  /**
   * Reads every document, and the files of those that differ from the ones already known. The
   * revision is zero where the replicas that answer have no head row.
   */
  StoredState read(ConsistencyLevel level, StoredState known) {
    String select = "SELECT kind, name, revision, content FROM %s WHERE part = 0 AND kind <= ?";
    Row head = null;
    Map<TableId, Definition> definitions = new HashMap<>();
    Map<TableId, String> unreadable = new HashMap<>();
    for (Row row : execute(statement(select.formatted(table), INDEX), level)) {
      if (HEAD.equals(row.getString("kind"))) {
        head = row;
        continue;
      }
      TableId id = TableId.parse(requireNonNull(row.getString("name")));
      try {
        definitions.put(
            id, decoder.decode(id, text(row), known::find, digest -> readFile(id, digest, level)));
      } catch (UnreadableException e) {
        unreadable.put(id, "The definition of the search index on " + id + " " + e.getMessage());
      }
    }
    decoder.retain(definitions.keySet());
    if (head == null) {
      return StoredState.NONE;
    }
    long revision = head.getLong("revision");
    if (!unreadable.isEmpty() && revision(level) > revision) {
      // A change that came between the two reads may have removed a file.
      return read(level, known);
    }
    return new StoredState(revision, text(head), definitions, unreadable);
  }

  private Optional<byte[]> readFile(TableId id, String digest, ConsistencyLevel level) {
    Row row =
        execute(statement("SELECT content" + oneRow, RESOURCE, fileRow(id, digest)), level).one();
    return Optional.ofNullable(row).map(found -> Cells.toArray(content(found)));
  }

  /** Writes the head row of a new group, unless another gateway just has. */
  void createGroup() {
    String group = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
    String insert =
        "INSERT INTO %s (part, kind, name, revision, content) VALUES (0, ?, '', 1, ?) IF NOT EXISTS";
    execute(statement(insert.formatted(table), HEAD, UTF_8.encode(group)), QUORUM);
  }

  /** Replaces one table's definition, unless the catalog is no longer at the given revision. */
  boolean write(
      long revision, TableId id, Optional<Definition> before, Optional<Definition> after) {
    String advance =
        "UPDATE %s SET revision = ? WHERE part = 0 AND kind = ? AND name = '' IF revision = ?";
    BatchStatementBuilder batch = BatchStatement.builder(BatchType.UNLOGGED);
    batch.addStatement(statement(advance.formatted(table), revision + 1, HEAD, revision));

    batch.addStatements(
        after.map(written -> replacement(before, written)).orElseGet(() -> removal(id)));
    return execute(batch.build(), QUORUM).wasApplied();
  }

  private List<BatchableStatement<?>> replacement(Optional<Definition> before, Definition after) {
    TableId id = after.table();
    Encoded encoded = DefinitionFormat.encode(after);
    Set<String> had =
        before.map(old -> DefinitionFormat.encode(old).files().keySet()).orElse(Set.of());
    List<BatchableStatement<?>> statements = new ArrayList<>();
    statements.add(put(INDEX, id.toString(), encoded.document().getBytes(UTF_8)));
    for (Map.Entry<String, byte[]> file : encoded.files().entrySet()) {
      if (!had.contains(file.getKey())) {
        statements.add(put(RESOURCE, fileRow(id, file.getKey()), file.getValue()));
      }
    }
    for (String digest : had) {
      if (!encoded.files().containsKey(digest)) {
        statements.add(statement("DELETE" + oneRow, RESOURCE, fileRow(id, digest)));
      }
    }
    return statements;
  }

  /** Needs no list of the files, so it also removes a definition that cannot be read. */
  private List<BatchableStatement<?>> removal(TableId id) {
    String files = "DELETE FROM %s WHERE part = 0 AND kind = ? AND name > ? AND name < ?";
    return List.of(
        statement("DELETE" + oneRow, INDEX, id.toString()),
        statement(files.formatted(table), RESOURCE, fileRow(id, ""), fileRow(id, "~")));
  }

  /** Makes Cassandra finish or abandon a conditional write whose outcome is unknown. */
  void resolvePendingWrite() {
    revision(SERIAL);
  }

  private SimpleStatement put(String kind, String name, byte[] content) {
    String insert = "INSERT INTO %s (part, kind, name, content) VALUES (0, ?, ?, ?)";
    return statement(insert.formatted(table), kind, name, ByteBuffer.wrap(content));
  }

  private ResultSet execute(Statement<?> statement, ConsistencyLevel level) {
    return session.execute(
        statement.setConsistencyLevel(level).setSerialConsistencyLevel(SERIAL).setTimeout(TIMEOUT));
  }

  private static SimpleStatement statement(String cql, Object... values) {
    return SimpleStatement.newInstance(cql, values);
  }

  private static String fileRow(TableId id, String digest) {
    return id + "/" + digest;
  }

  private static String text(Row row) {
    return UTF_8.decode(content(row)).toString();
  }

  private static ByteBuffer content(Row row) {
    ByteBuffer content = row.getByteBuffer("content");
    return content == null ? ByteBuffer.allocate(0) : content;
  }
}
