package dev.cqlgate.types;

import static com.datastax.oss.driver.api.core.type.DataTypes.INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.types.text.Spelling;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  @Test
  void aTableIsQuotedInCqlAndBareAsACore() {
    TableId id = TableId.parse("Zoo.select");

    assertThat(id.asCql()).isEqualTo("\"Zoo\".\"select\"");
    assertThat(id).hasToString("Zoo.select");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zoo", "zoo.", ".animals", "a.b.c"})
  void aCoreNameHasTwoParts(String name) {
    assertThatThrownBy(() -> TableId.parse(name)).hasMessageContaining("keyspace.table");
  }

  @Test
  void columnsComeInTheOrderOfSelectStar() {
    TableShape table =
        TableShape.of(
                TableId.parse("a.b"),
                new UUID(0, 0),
                List.of(
                    new Column("b", INT, Column.Kind.REGULAR),
                    new Column("C", INT, Column.Kind.REGULAR),
                    new Column("s", INT, Column.Kind.STATIC),
                    new Column("y", INT, Column.Kind.CLUSTERING),
                    new Column("z", INT, Column.Kind.PARTITION_KEY)))
            .withMasked(Set.of("b"));

    assertThat(table.columns()).extracting(Column::name).containsExactly("z", "y", "s", "C", "b");
    assertThat(table.columns())
        .filteredOn(Column::masked)
        .extracting(Column::name)
        .containsExactly("b");
  }

  @Test
  void onlyANearNameIsSuggested() {
    List<String> names = List.of("species", "keeper");

    assertThat(Spelling.hint("Speceis", names)).isEqualTo(" Did you mean species?");
    assertThat(Spelling.hint("weight", names)).isEmpty();
    assertThat(Spelling.hint("weight", List.of())).isEmpty();
  }
}
