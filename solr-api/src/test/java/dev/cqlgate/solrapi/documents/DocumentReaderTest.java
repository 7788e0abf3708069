package dev.cqlgate.solrapi.documents;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.translator.QueryTranslation;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentReaderTest {
  private static final TableShape TEAS =
      FakeScope.table(
          key("id", DataTypes.INT),
          column("name", DataTypes.TEXT),
          column("price", DataTypes.DOUBLE),
          column("size_", DataTypes.mapOf(DataTypes.TEXT, DataTypes.INT)),
          column("tags", DataTypes.setOf(DataTypes.TEXT)));
  private static final Map<String, Object> TEA =
      Map.of(
          "id",
          1,
          "name",
          "Mint",
          "price",
          2.5,
          "size_",
          Map.of("size_g", 50),
          "tags",
          Set.of("loose"));

  private FakeScope scope = new FakeScope(TEAS);
  private QueryTranslation translation;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''                   | {id=1, name=Mint, price=2.5, size_g=50, tags=[loose]}",
        "name id              | {id=1, name=Mint}",
        "' , title : name,'   | {title=Mint}",
        "a:name,b:name,name   | {a=Mint, b=Mint, name=Mint}",
        "n*,?d,size_*         | {id=1, name=Mint, size_g=50}",
        "p*,cost:price        | {cost=2.5}",
        "size_g,size_x        | {size_g=50}",
        "size_                | {size_={\"size_g\":50}}",
        "_uniqueKey           | {_uniqueKey=1}",
        "_cg_*                | {}"
      })
  void givesWhatTheFieldListNames(String list, String expected) {
    assertThat(new TreeMap<>(read(list, scope.insert(TEA)).get(0))).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nmae             | Did you mean name?",
        "_cg_hash         | undefined field '_cg_hash'",
        "sum(_cg_rank,1)  | undefined field '_cg_rank'",
        "[subquery]       | transformer '[subquery]'",
        "all:*            | cannot have an alias",
        "sum(price        | must be a list",
        "title:           | must be a list"
      })
  void refusesWhatIsNoField(String list, String message) {
    assertThatThrownBy(() -> read(list, scope.insert(TEA))).hasMessageContaining(message);
  }

  @Test
  void readsOnlyTheColumnsThatItNeeds() {
    read("name", scope.insert(TEA));

    assertThat(scope.columnsRead).extracting(Column::name).containsExactly("name");
  }

  @Test
  void takesScoresAndFunctionsFromTheHit() {
    SolrDocument hit = scope.insert(TEA);
    hit.setField("_cg_fl0", 3.5);
    hit.setField("score", 0.5f);

    assertThat(new TreeMap<>(read("sum(price, 1),rank:score", hit).get(0)))
        .hasToString("{rank=0.5, sum(price, 1)=3.5}");
  }

  @Test
  void leavesOutAHitWhoseRowIsGone() {
    SolrDocument gone = scope.insert(Map.of("id", 2));
    scope.delete(gone);

    SolrDocumentList documents = read("id", gone, scope.insert(TEA));

    assertThat(documents).extracting(document -> document.get("id")).containsExactly(1);
    assertThat(documents.getNumFound()).isEqualTo(2);
  }

  @Test
  void needsUnmaskForAFunctionButNotForAValue() {
    scope = new FakeScope(TEAS.withMasked(Set.of("price")));

    read("*,price", scope.insert(TEA));
    assertThat(translation.fields().maskedColumns()).isEmpty();

    read("abs(price)", scope.insert(TEA));
    assertThat(translation.fields().maskedColumns()).containsExactly("price");
  }

  @Test
  void returnsStoredFieldsAndNamedColumns() {
    String schema =
        """
        <schema name="teas" version="1.5">
          <fieldType name="int" class="solr.TrieIntField"/>
          <fieldType name="string" class="solr.StrField"/>
          <field name="id" type="int"/>
          <field name="name" type="string" stored="false"/>
          <uniqueKey>id</uniqueKey>
        </schema>
        """;
    scope = new FakeScope(TEAS, IndexResources.EMPTY.with(IndexResources.SCHEMA, schema));

    assertThat(new TreeMap<>(read("*", scope.insert(TEA)).get(0))).hasToString("{id=1}");
    assertThat(new TreeMap<>(read("name,tags", scope.insert(TEA)).get(0)))
        .hasToString("{tags=[loose]}");
    assertThat(scope.warnings())
        .singleElement()
        .asString()
        .contains("'name'", "not a stored field");
  }

  @Test
  void chargesEachCopyOfAValue() {
    read("a:name,b:name,c:name", scope.insert(Map.of("id", 1, "name", "x".repeat(1_000))));

    assertThat(scope.charged).isGreaterThan(3 * 1_000);
  }

  private SolrDocumentList read(String list, SolrDocument... hits) {
    translation = new QueryTranslation(scope.index().shape(), scope.index().schema(), 8);
    return new DocumentReader(List.of(list), translation, scope)
        .read((SolrDocumentList) FakeScope.reply(List.of(hits)).get("response"))
        .join();
  }
}
