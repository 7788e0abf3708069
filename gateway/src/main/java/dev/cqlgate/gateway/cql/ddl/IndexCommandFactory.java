package dev.cqlgate.gateway.cql.ddl;

import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import dev.cqlgate.gateway.admin.IndexAccess;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.types.TableId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Makes statements that check the user's permission, and then do blocking work. */
final class IndexCommandFactory {
  /** An old solrconfig.xml can have hundreds of things that do not carry over. */
  private static final int MAX_WARNINGS = 100;

  private final IndexAccess access;
  private final DdlExecutor executor;

  IndexCommandFactory(IndexAccess access, DdlExecutor executor) {
    this.access = access;
    this.executor = executor;
  }

  /** A statement that changes an index. The work gives the warnings of its empty result. */
  IndexCommand managing(TableId table, Supplier<List<String>> work) {
    return managingAsync(table, () -> executor.run(work));
  }

  IndexCommand managingAsync(TableId table, Supplier<CompletableFuture<List<String>>> work) {
    return new IndexCommand(
        List.of(),
        (session, options) ->
            access
                .requireManage(session, table)
                .thenCompose(granted -> work.get())
                .thenApply(warnings -> Reply.VOID.plusWarnings(bounded(warnings))));
  }

  /** A statement that shows rows about an index, all in one page. */
  IndexCommand viewing(
      TableId table, List<ColumnSpec> columns, Supplier<List<List<ByteBuffer>>> rows) {
    return new IndexCommand(
        columns,
        (session, options) ->
            access
                .requireView(session, table)
                .thenCompose(granted -> executor.run(rows))
                .thenApply(found -> Reply.ofRows(columns, found, null)));
  }

  private static List<String> bounded(List<String> warnings) {
    if (warnings.size() <= MAX_WARNINGS) {
      return warnings;
    }
    List<String> first = new ArrayList<>(warnings.subList(0, MAX_WARNINGS));
    first.add(
        "And %d more. cqlgate check lists them all.".formatted(warnings.size() - MAX_WARNINGS));
    return first;
  }
}
