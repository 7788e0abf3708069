package dev.cqlgate.types;

import static com.datastax.oss.driver.api.core.type.DataTypes.DECIMAL;
import static com.datastax.oss.driver.api.core.type.DataTypes.INT;
import static com.datastax.oss.driver.api.core.type.DataTypes.TEXT;
import static dev.cqlgate.types.TestCells.cell;
import static dev.cqlgate.types.TestCells.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class RowKeyTest {
  private static final TableShape TABLE =
      TableShape.of(
          new TableId("zoo", "prices"),
          new UUID(0, 0),
          List.of(
              new Column("id", INT, Column.Kind.PARTITION_KEY),
              new Column("price", DECIMAL, Column.Kind.CLUSTERING)));

  /** Journals and collections hold these. A failure here means that a new format version is due. */
  @Test
  void opensAFrozenKeyOfFormatOne() {
    RowKey key = RowKey.of(List.of(cell(INT, "1")), List.of(cell(TEXT, "'ab'"), hex("")));
    ByteBuffer frozen = hex("01 01 04 00000001 02 6162 00");

    assertThat(RowKey.decode(frozen)).isEqualTo(key);
    assertThat(ByteBuffer.wrap(key.encode())).isEqualTo(frozen);
    assertThat(RowKey.fromSolr("4784!AQEEAAAAAQJhYgA", null)).isEqualTo(key);
    assertThat(key.solrId()).isEqualTo("4784!AQEEAAAAAQJhYgA");
    assertThat(key.partition().term()).isEqualTo("AQEEAAAAAQ");
  }

  @Test
  void aLongKeyHasAFrozenDigestForItsIdAndIsStoredSeparately() {
    RowKey key = RowKey.of(List.of(cell(INT, "1")), List.of(ByteBuffer.allocate(1000)));

    assertThat(key.solrId()).isEqualTo("4784!~5t5Z7AkDwZkOtZSU37Wg9GyG3od5gFc3HJdpVLrK2DI");
    assertThat(RowKey.fromSolr(key.solrId(), key.longKey().orElseThrow())).isEqualTo(key);
    assertThatThrownBy(() -> RowKey.fromSolr(key.solrId(), null))
        .hasMessageContaining(DocumentFields.KEY);
  }

  @Test
  void ranksTellRowsApartAndKeepAPartitionTogether() {
    RowKey alone = RowKey.of(List.of(cell(INT, "1")), List.of());
    RowKey first = RowKey.of(List.of(cell(INT, "1")), List.of(cell(TEXT, "'a'")));
    RowKey second = RowKey.of(List.of(cell(INT, "1")), List.of(cell(TEXT, "'b'")));

    assertThat(alone.rank()).isEqualTo(alone.token());
    assertThat(first.rank()).isNotEqualTo(second.rank());
    assertThat(first.rank() >> 32).isEqualTo(second.rank() >> 32).isEqualTo(alone.token() >> 32);
  }

  @Test
  void theTokenIsCassandras() {
    assertThat(new PartitionKey(List.of(cell(INT, "1"))).token()).isEqualTo(-4069959284402364209L);
  }

  @Property(tries = 200, seed = "1")
  void everyKeyComesBackFromSolr(
      @ForAll @Size(min = 1, max = 3) List<byte @Size(max = 400) []> partition,
      @ForAll @Size(max = 3) List<byte @Size(max = 400) []> clustering) {
    RowKey key =
        RowKey.of(
            partition.stream().map(ByteBuffer::wrap).toList(),
            clustering.stream().map(ByteBuffer::wrap).toList());

    assertThat(key.solrId()).matches("[0-9a-f]{4}![\\w~-]+");
    assertThat(RowKey.fromSolr(key.solrId(), key.longKey().orElse(null))).isEqualTo(key);
  }

  @Test
  void aDamagedOrNewerKeyIsRefused() {
    assertThatThrownBy(() -> RowKey.decode(hex("01 01 04 00"))).hasMessageContaining("damaged");
    assertThatThrownBy(() -> RowKey.decode(hex("01 02 01 00"))).hasMessageContaining("damaged");
    assertThatThrownBy(() -> RowKey.decode(hex(""))).hasMessageContaining("damaged");
    assertThatThrownBy(() -> RowKey.decode(hex("02 01 01 00")))
        .hasMessageContainingAll("version 2", "upgrade");
  }

  @Test
  void twoSpellingsOfARowHaveOneId() {
    RowKey plain = RowKey.of(List.of(cell(INT, "1")), List.of(cell(DECIMAL, "1.5")));
    RowKey padded = RowKey.of(List.of(cell(INT, "1")), List.of(cell(DECIMAL, "1.500")));

    assertThat(padded.canonical(TABLE).solrId()).isEqualTo(plain.canonical(TABLE).solrId());
    assertThat(padded.describe(TABLE)).isEqualTo("id=1, price=1.500");
  }

  @Test
  void aKeyKeepsItsBytesWhenTheBufferIsReused() {
    ByteBuffer buffer = cell(INT, "1");
    RowKey key = RowKey.of(List.of(buffer), List.of());

    buffer.putInt(0, 2);
    key.cells().get(0).position(4);

    assertThat(key.describe(TABLE)).isEqualTo("id=1");
  }
}
