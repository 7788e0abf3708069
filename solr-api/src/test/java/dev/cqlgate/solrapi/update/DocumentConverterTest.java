package dev.cqlgate.solrapi.update;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.internal.core.type.UserDefinedTypeBuilder;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.CustomTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentConverterTest {
  static final DataType ADDRESS =
      new UserDefinedTypeBuilder("ks", "address")
          .withField("city", DataTypes.TEXT)
          .withField("zip", DataTypes.INT)
          .frozen()
          .build();

  private final Plans plans =
      new Plans(
          key("id", DataTypes.INT),
          column("code", DataTypes.ASCII),
          column("big", DataTypes.VARINT),
          column("data", DataTypes.BLOB),
          column("day", DataTypes.DATE),
          column("at", DataTypes.TIMESTAMP),
          column("event", DataTypes.TIMEUUID),
          column("tiny", DataTypes.TINYINT),
          column("note", DataTypes.TEXT),
          column("spot", CustomTypes.POINT),
          column("home", ADDRESS),
          column("homes", DataTypes.listOf(ADDRESS)),
          column("pair", DataTypes.tupleOf(DataTypes.TEXT, DataTypes.frozenSetOf(DataTypes.INT))),
          column("vec", DataTypes.vectorOf(DataTypes.FLOAT, 2)),
          column("attr_", DataTypes.mapOf(DataTypes.TEXT, DataTypes.INT)));

  private final Plans compound =
      new Plans(
          key("shop", DataTypes.INT), new Column("item", DataTypes.TEXT, Column.Kind.CLUSTERING));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "data":"yv4="                                    | data=0xcafe
          "data":"0x010203"                                | data=0x010203
          "day":"2020-02-29T00:00:00Z"                     | day=2020-02-29
          "day":"NOW/MONTH-1DAY"                           | day=2024-02-29
          "at":"NOW"                                       | at=2024-03-31T08:30:15.250Z
          "at":"2020-01-01T10:00:00Z+2HOURS"               | at=2020-01-01T12:00:00Z
          "at":"2020-01-01 10:00:00+02:00"                 | at=2020-01-01T08:00:00Z
          "at":1000                                        | at=1970-01-01T00:00:01Z
          "tiny":"12.0"                                    | tiny=12
          "big":1e3                                        | big=1000
          "note":["x"]                                     | note=x
          "note":[]                                        | note=null
          "spot":"POINT (1 2)"                             | spot=POINT (1 2)
          "spot":{"type":"Point","coordinates":[1,2]}      | spot=POINT (1 2)
          "home":{"zip":1}                                 | home={"city":null,"zip":1}
          "home":"{\\"zip\\":1}"                           | home={"city":null,"zip":1}
          "home.zip":1,"home.city":"x"                     | home={"city":"x","zip":1}
          "home":{"zip":1},"home.zip":1                    | home={"city":null,"zip":1}
          "homes":[{"zip":1},"{\\"zip\\":2}"],"homes.zip":[1,2] | homes=[{"city":null,"zip":1},{"city":null,"zip":2}]
          "pair":["x",[3,-1,3]]                            | pair=["x",[-1,3]]
          "pair.field2":[2,1]                              | pair=[null,[1,2]]
          "vec":"[1, 2.5]"                                 | vec=[1.0,2.5]
          "attr_b":2,"attr_a":1                            | attr_={"attr_a":1,"attr_b":2}
          "attr_":{"other":2,"attr_a":1},"attr_a":1        | attr_={"attr_a":1,"other":2}
          "attr_":"{\\"set\\":2}"                          | attr_={"set":2}
          """)
  void aValueIsReadInEachOfItsForms(String fields, String cells) {
    assertThat(plans.of("[{\"id\":1," + fields + "}]")).containsExactly("add id=1 " + cells);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "code":"é"                                       | 'code';valid ascii
          "note":"\\ud800"                                 | 'note';valid text
          "tiny":128                                       | '128';tinyint
          "tiny":1.5                                       | '1.5'
          "tiny":"1.000"                                   | '1.000'
          "tiny":""                                        | 'tiny'
          "big":1e999999999                                | 'big'
          "data":"0xabc"                                   | 'data';base64
          "day":"2020-02-29T23:00:00Z"                     | 'day';NOW/DAY
          "at":"20200101"                                  | 'at';instant
          "at":"NOW+1FORTNIGHT"                            | 'at'
          "event":"00000000-0000-4000-8000-000000000000"   | 'event';version 1
          "vec":[1]                                        | 'vec';2 elements
          "home":{"town":"x"}                              | 'home';'town'
          "home":{"set":{"zip":1}}                         | atomic update
          "attr_":{"set":2}                                | atomic update
          "attr_a":{"inc":2}                               | atomic update
          "home":{"zip":1},"home.zip":2                    | 'home.zip' disagrees
          "attr_":{"attr_a":1},"attr_b":1                  | 'attr_b' disagrees
          "homes.zip":[1,2]                                | 'homes.zip';which element
          "pair":["x",[1],2]                               | 'pair'
          """)
  void aValueThatWouldBeChangedOrRefusedLaterIsRefused(String fields, String words) {
    assertThatThrownBy(() -> plans.of("[{\"id\":1," + fields + "}]"))
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContainingAll(words.split(";"));
  }

  @Test
  void aCompoundKeyIsItsUniqueKeyAndItsColumns() {
    assertThat(
            compound.of(
                """
                {"add": [{"_uniqueKey": "[\\"7\\",\\"\\"]"}, {"_uniqueKey": [7, "b"], "shop": 7, "item": "b"}],
                 "delete": "[\\"7\\",\\"c\\"]", "delete": {"id": [7, "d"]}}
                """))
        .containsExactly(
            "add shop=7 item=",
            "add shop=7 item=b",
            "delete shop=7 item=c",
            "delete shop=7 item=d");
    assertThatThrownBy(() -> compound.of("[{\"_uniqueKey\":[7,\"b\"],\"item\":\"c\"}]"))
        .hasMessageContaining("disagrees with its field 'item'");
    assertThatThrownBy(() -> compound.of("[{\"shop\":7}]"))
        .hasMessageContaining("'item' is missing");
    assertThatThrownBy(() -> compound.of("{\"delete\":7}")).hasMessageContaining("JSON array");
    assertThatThrownBy(
            () -> compound.of("{\"delete\":{\"id\":[7,\"" + "x".repeat(65_536) + "\"]}}"))
        .hasMessageContaining("65535");
  }
}
