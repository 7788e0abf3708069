package dev.cqlgate.gateway.cql.routing;

import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import com.datastax.oss.protocol.internal.response.result.DefaultRows;
import com.datastax.oss.protocol.internal.response.result.Prepared;
import com.datastax.oss.protocol.internal.response.result.Rows;
import com.datastax.oss.protocol.internal.response.result.RowsMetadata;
import dev.cqlgate.gateway.cql.statement.PreparedMetadata;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.protocol.Request;
import dev.cqlgate.protocol.StatementId;
import java.util.List;

/** A statement that a client prepared through this gateway. */
sealed interface PreparedEntry {
  StatementText text();

  /** Prepared in Cassandra, under Cassandra's id. */
  record InCassandra(StatementText text) implements PreparedEntry {}

  /**
   * Prepared in the gateway alone.
   *
   * @param versions of its tables when it was prepared; once they change, the client must prepare
   *     again
   */
  record InGateway(
      StatementText text,
      PreparedMetadata metadata,
      StatementId metadataId,
      List<TableVersion> versions)
      implements PreparedEntry {

    InGateway(StatementText text, PreparedMetadata metadata, List<TableVersion> versions) {
      this(text, metadata, metadataIdOf(metadata.columns()), versions);
    }

    Reply prepared() {
      return Reply.of(
          new Prepared(
              text.ownId().bytes(),
              metadataId.bytes(),
              new RowsMetadata(metadata.variables(), null, new int[0], null),
              metadata.columns().isEmpty()
                  ? new RowsMetadata(0, null, null, null)
                  : new RowsMetadata(metadata.columns(), null, null, null)));
    }

    /**
     * Leaves the columns out where the client provably has them, which only version 5 can show, and
     * tells a client with older ones of the change. Columns that depend on the bound values, as
     * those of facets can, simply travel with their rows.
     */
    Reply fitted(Reply reply, Request.Execute request, int version) {
      if (version < 5
          || !(reply.result() instanceof Rows rows)
          || !sameColumns(rows.getMetadata().columnSpecs, metadata.columns())) {
        return reply;
      }
      RowsMetadata full = rows.getMetadata();
      RowsMetadata fitted = full;
      if (!request.resultMetadataId().equals(metadataId)) {
        fitted = new RowsMetadata(full.columnSpecs, full.pagingState, null, metadataId.bytes());
      } else if (request.options().skipMetadata()) {
        fitted = new RowsMetadata(full.columnCount, full.pagingState, null, null);
      }
      return reply.withResult(new DefaultRows(fitted, rows.getData()));
    }

    private static boolean sameColumns(List<ColumnSpec> some, List<ColumnSpec> others) {
      if (some.size() != others.size()) {
        return false;
      }
      for (int i = 0; i < some.size(); i++) {
        if (!some.get(i).name.equals(others.get(i).name)
            || !some.get(i).type.equals(others.get(i).type)) {
          return false;
        }
      }
      return true;
    }

    /** The digest of the columns as they are encoded, which covers every detail of their types. */
    private static StatementId metadataIdOf(List<ColumnSpec> columns) {
      return StatementId.digestOf(Reply.ofRows(columns, List.of(), null).encode(5).body());
    }
  }
}
