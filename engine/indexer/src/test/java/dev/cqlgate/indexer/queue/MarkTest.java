package dev.cqlgate.indexer.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.indexer.dirty.WriteTtl.Target;
import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class MarkTest {
  @Test
  void keepsTheFirstFormat() {
    String afterFlags = "0a" + "00000000000003e8" + "010101aa0107";
    Mark mark = new Mark(key("aa", "07"), ClusteringRange.ALL, 1024, 1000, null, 0);

    assertThat(decode(HexFormat.of().parseHex("00" + afterFlags))).isEqualTo(mark);
    assertThat(decode(HexFormat.of().parseHex("01" + afterFlags))).isEqualTo(mark);
    assertThat(mark.encode()).asHexString().isEqualToIgnoringCase("00" + afterFlags);
  }

  @Test
  void keepsTheFormatOfATtl() {
    byte[] frozen =
        HexFormat.of().parseHex("020a" + "00000000000003e8" + "fe0000003cc8" + "010101aa0107");
    Mark mark =
        new Mark(
            key("aa", "07"),
            ClusteringRange.ALL,
            1024,
            1000,
            new WriteTtl(Target.ELEMENTS, 60),
            200);

    assertThat(decode(frozen)).isEqualTo(mark);
    assertThat(mark.encode()).isEqualTo(frozen);
  }

  @Test
  void aReleaseThatKnowsNoTtlTakesSuchAMarkForEveryRow() {
    byte[] record =
        new Mark(key("aa"), ClusteringRange.ALL, 1, 1000, new WriteTtl(Target.ROW, 60), 0).encode();
    record[0] = 0;

    assertThat(decode(record).prefix()).isNull();
  }

  @Test
  void keepsTheFormatOfARangeWhichAnEarlierReleaseTakesForEveryRow() {
    byte[] frozen =
        HexFormat.of().parseHex("0400" + "00000000000003e8" + "fd00020000000107" + "010101aa");
    ClusteringRange range =
        new ClusteringRange(
            Optional.empty(),
            Optional.of(new ClusteringRange.Bound(ByteBuffer.wrap(new byte[] {7}), false)));
    Mark mark = new Mark(key("aa"), range, 1, 1000, null, 0);

    assertThat(decode(frozen)).isEqualTo(mark);
    assertThat(mark.encode()).isEqualTo(frozen);
    frozen[0] = 0;
    assertThat(decode(frozen).prefix()).isNull();
  }

  @Test
  void aSlowWriteMayExpireInAnyWindowBetweenItsStartAndItsEnd() {
    Mark mark =
        new Mark(key("aa"), ClusteringRange.ALL, 1, 100_900, new WriteTtl(Target.ROW, 60), 0);

    assertThat(mark.expiryWindows()).containsExactly(160L);
    assertThat(mark.extendedTo(107_100).expiryWindows()).containsExactly(160L, 163L, 166L, 169L);
  }

  @Test
  void aRecordThatCannotBeReadMarksEveryRow() {
    byte[] newerKey = HexFormat.of().parseHex("000a" + "00000000000003e8" + "090101aa");

    assertThat(decode(newerKey).prefix()).isNull();
    assertThat(decode(new byte[3]).prefix()).isNull();
  }

  private static Mark decode(byte[] record) {
    return Mark.decode(record, 0);
  }

  static RowKey key(String... hexCells) {
    List<ByteBuffer> cells =
        Arrays.stream(hexCells).map(HexFormat.of()::parseHex).map(ByteBuffer::wrap).toList();
    return RowKey.of(cells.subList(0, 1), cells.subList(1, cells.size()));
  }
}
