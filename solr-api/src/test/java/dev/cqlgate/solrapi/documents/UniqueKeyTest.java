package dev.cqlgate.solrapi.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UniqueKeyTest {
  private static final UniqueKey COMPOUND =
      new UniqueKey(
          FakeScope.table(
              FakeScope.key("box", DataTypes.INT),
              new Column("colour", DataTypes.TEXT, Column.Kind.CLUSTERING)));

  @ParameterizedTest
  @ValueSource(strings = {"blue", "", " a,b ", "\"]\\", "ü\n😀"})
  void readsWhatItWrites(String colour) {
    ByteBuffer box = ByteBuffer.allocate(4).putInt(0, 7);
    ByteBuffer text = ByteBuffer.wrap(colour.getBytes(UTF_8));
    String written = COMPOUND.of(new SelectedRow(Map.of("box", box, "colour", text)));

    assertThat(COMPOUND.parse(written)).isEqualTo(RowKey.of(List.of(box), List.of(text)));
    assertThat(COMPOUND.split(written + "," + written)).containsExactly(written, written);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"7", "", "[7]", "[7,null]", "[7,\"a\",1]", "[7,\"a\"] x", "{\"a\":7,\"b\":1}"})
  void refusesWhatIsNoArrayOfTheKeysLength(String text) {
    assertThatThrownBy(() -> COMPOUND.parse(text)).hasMessageContaining("[box, colour]");
  }

  @Test
  void splitsTheListThatSolrJSends() {
    assertThat(COMPOUND.split("[\"7\"\\,\"a\"],[\"8\"\\,\"b\"]"))
        .containsExactly("[\"7\",\"a\"]", "[\"8\",\"b\"]");
  }
}
