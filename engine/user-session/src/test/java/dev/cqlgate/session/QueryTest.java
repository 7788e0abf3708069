package dev.cqlgate.session;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.types.BoundValues;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO ks.t (k) VALUES (1)",
        "TRUNCATE ks.t",
        "/* SELECT */ DELETE FROM ks.t WHERE k = 1"
      })
  void aWriteCannotBeAQuery(String cql) {
    assertThatThrownBy(() -> Query.select(cql, BoundValues.NONE))
        .hasMessageContaining("write service");
  }
}
