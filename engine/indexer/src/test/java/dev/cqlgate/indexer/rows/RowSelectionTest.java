package dev.cqlgate.indexer.rows;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.schema.IndexSchema;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RowSelectionTest {
  @Test
  void anIndexOfKeyColumnsSelectsTheOtherTtlsInItsFirstRead() {
    IndexSchema keysOnly =
        new IndexSchema(
            Readings.SHAPE, Readings.SCHEMA.config(), List.of(), List.of(), Map.of(), Map.of());

    assertThat(RowSelection.indexed(keysOnly, true).asCql().replace("\"", ""))
        .isEqualTo("sensor, hour, TTL(level)");
    assertThat(RowSelection.unindexedTtls(keysOnly, true)).isEmpty();
  }

  @Test
  void anIndexOfOtherColumnsSelectsTheirValuesAndTtls() {
    assertThat(RowSelection.indexed(Readings.SCHEMA, true).asCql().replace("\"", ""))
        .isEqualTo("sensor, hour, level, TTL(level)");
  }
}
