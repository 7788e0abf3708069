package dev.cqlgate.gateway.cql.ddl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.codec.TypeCodec;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import dev.cqlgate.gateway.admin.CoreNames;
import dev.cqlgate.gateway.admin.IndexListing;
import dev.cqlgate.gateway.admin.IndexListing.Entry;
import dev.cqlgate.indexer.IndexStatus;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.types.TableId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** LIST SEARCH INDEXES. Its paging state is the name of the last table shown. */
final class ListStatement {
  private record Field<T>(String name, TypeCodec<T> codec, Function<Entry, Optional<T>> value) {
    @Nullable ByteBuffer cell(Entry entry) {
      return codec.encode(value.apply(entry).orElse(null), ProtocolVersion.DEFAULT);
    }
  }

  private static final List<Field<?>> FIELDS =
      List.of(
          new Field<>(
              "keyspace_name", TypeCodecs.TEXT, entry -> Optional.of(entry.table().keyspace())),
          new Field<>("table_name", TypeCodecs.TEXT, entry -> Optional.of(entry.table().name())),
          new Field<>("state", TypeCodecs.TEXT, entry -> Optional.of(entry.state())),
          new Field<>("progress", TypeCodecs.INT, Entry::percentDone),
          new Field<>("documents", TypeCodecs.BIGINT, Entry::documents),
          new Field<>(
              "rejected", TypeCodecs.BIGINT, entry -> entry.status().map(IndexStatus::rejected)),
          new Field<>(
              "backlog", TypeCodecs.BIGINT, entry -> entry.status().map(IndexStatus::backlog)),
          new Field<>(
              "lag_ms",
              TypeCodecs.BIGINT,
              entry -> entry.status().map(status -> status.lag().toMillis())),
          new Field<>("mapping_version", TypeCodecs.INT, Entry::mappingVersion),
          new Field<>(
              "notes",
              TypeCodecs.TEXT,
              entry -> entry.notices().stream().reduce((first, next) -> first + "\n" + next)));

  private static final List<ColumnSpec> COLUMNS =
      IntStream.range(0, FIELDS.size()).mapToObj(ListStatement::column).toList();

  private ListStatement() {}

  static IndexCommand of(IndexListing listing, Optional<TableId> only) {
    return new IndexCommand(
        COLUMNS,
        (session, options) ->
            only.map(table -> listing.of(session, table))
                .orElseGet(() -> listing.all(session))
                .thenApply(entries -> page(entries, options)));
  }

  private static ColumnSpec column(int index) {
    Field<?> field = FIELDS.get(index);
    return TextResults.column(
        "search_indexes", field.name(), index, field.codec().getCqlType().getProtocolCode());
  }

  private static Reply page(List<Entry> entries, QueryOptions options) {
    Optional<TableId> after =
        Optional.ofNullable(options.pagingState()).map(TextResults::text).map(CoreNames::ofCore);
    List<Entry> left =
        entries.stream()
            .filter(entry -> after.isEmpty() || entry.table().compareTo(after.get()) > 0)
            .toList();
    boolean more = options.pageSize() > 0 && left.size() > options.pageSize();
    List<Entry> shown = more ? left.subList(0, options.pageSize()) : left;
    return Reply.ofRows(
        COLUMNS,
        shown.stream().map(ListStatement::row).toList(),
        more ? UTF_8.encode(shown.get(shown.size() - 1).table().toString()) : null);
  }

  private static List<ByteBuffer> row(Entry entry) {
    List<ByteBuffer> cells = new ArrayList<>();
    FIELDS.forEach(field -> cells.add(field.cell(entry)));
    return cells;
  }
}
