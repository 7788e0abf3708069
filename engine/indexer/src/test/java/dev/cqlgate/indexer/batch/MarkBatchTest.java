package dev.cqlgate.indexer.batch;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class MarkBatchTest {
  private static final TableShape TABLE =
      TableShape.of(
          new TableId("shop", "prices"),
          new UUID(0, 1),
          List.of(
              new Column("item", DataTypes.BLOB, Column.Kind.PARTITION_KEY),
              new Column("cents", DataTypes.VARINT, Column.Kind.CLUSTERING)));

  @Test
  void hasEachRowOnceHoweverItWasEncoded() {
    MarkBatch batch = batch(key("aa", "07"), key("aa", "0007"), key("bb"), key("bb"));

    assertThat(batch)
        .isEqualTo(
            new MarkBatch(
                List.of(key("aa", "07")),
                List.of(new Slice(key("bb"), ClusteringRange.ALL)),
                false));
  }

  @Test
  void aKeyOfAnotherTableMarksEveryRow() {
    assertThat(batch(key("aa", "07", "08")).wholeTable()).isTrue();
  }

  private static MarkBatch batch(RowKey... keys) {
    return MarkBatch.of(Arrays.stream(keys).map(key -> Mark.of(key, 0)).toList(), TABLE);
  }

  private static RowKey key(String... hexCells) {
    List<ByteBuffer> cells =
        Arrays.stream(hexCells).map(HexFormat.of()::parseHex).map(ByteBuffer::wrap).toList();
    return RowKey.of(cells.subList(0, 1), cells.subList(1, cells.size()));
  }
}
