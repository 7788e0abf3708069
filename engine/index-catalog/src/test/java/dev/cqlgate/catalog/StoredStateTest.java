package dev.cqlgate.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.types.TableId;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredStateTest {
  private static final Map<TableId, Definition> PETS =
      Map.of(SampleDefinition.TABLE, SampleDefinition.DEFINITION);

  @ParameterizedTest
  @CsvSource({
    "7, group, true, true",
    "8, group, false, true",
    "0, '', false, false",
    "6, group, true, false",
    "7, group, false, false",
    "8, '', true, false",
    "9, other, true, false"
  })
  void aStateFollowsAnotherOnlyIfChangesCanHaveLedToIt(
      long revision, String group, boolean hasPets, boolean follows) {
    StoredState read = new StoredState(revision, group, hasPets ? PETS : Map.of(), Map.of());

    assertThat(read.follows(new StoredState(7, "group", PETS, Map.of()))).isEqualTo(follows);
  }
}
