package dev.cqlgate.solrapi.update;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.solr.client.solrj.request.JavaBinUpdateRequestCodec;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.SolrInputDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateBodiesTest {
  private final Plans plans =
      new Plans(
          key("id", DataTypes.TEXT),
          column("name", DataTypes.TEXT),
          column("price", DataTypes.INT),
          column("tags", DataTypes.listOf(DataTypes.TEXT)));

  @Test
  void jsonCommandsKeepTheirOrder() {
    assertThat(
            plans.of(
                """
                {"add": {"doc": {"id": "a", "tags": "x", "tags": ["y"]}, "commitWithin": 900, "boost": 1.0},
                 "delete": "a", "commit": {"waitSearcher": false}, // As Solr, with comments.
                 "delete": [7, {"id": "b"}, {"query": "price:1", "commitWithin": 500}],
                 'add': [{id: "c", "price": 3.0, "name": 1.50},]}
                """))
        .containsExactly(
            "add id=a tags=[\"x\",\"y\"]",
            "delete id=a",
            "delete id=7",
            "delete id=b",
            "query price:1",
            "add id=c name=1.50 price=3");
    assertThat(plans.options.commits()).isTrue();
    assertThat(plans.options.commitWithin()).contains(Duration.ofMillis(500));
  }

  @Test
  void jsonLinesAreDocuments() {
    byte[] lines = "{\"id\":\"a\"}\n{\"id\":\"b\",\"price\":null}\n".getBytes(UTF_8);
    assertThat(plans.of("/update/json/docs", "application/json", lines))
        .containsExactly("add id=a", "add id=b price=null");
  }

  @Test
  void xmlTakesSeveralCommandsInOneRoot() {
    assertThat(
            plans.of(
                """

                <?xml version="1.0"?>
                <update><add overwrite="true"><doc><field name="id">a</field><!-- note -->
                  <field name="tags"> x &amp; <![CDATA[<y>]]></field><field name="tags"/>
                  <field name="price" null="true"/></doc></add>
                <delete><id>b</id><query>name:x</query></delete><optimize maxSegments="2"/></update>
                """))
        .containsExactly(
            "add id=a price=null tags=[\" x & <y>\",\"\"]", "delete id=b", "query name:x");
    assertThat(plans.options.commits()).isTrue();
    assertThat(plans.options.warnings()).singleElement().asString().contains("optimize");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [{"id":"a"},{"id":"f","price":"cheap"}]            | Document 2 (id 'f');'price';'cheap'
          [{"id":"a","prize":1}]                             | 'prize';Did you mean price?
          [{"id":"a","_cg_hash":1}]                          | '_cg_hash' is unknown
          [{"name":"x"}]                                     | 'id' is missing
          [{"id":""}]                                        | 'id' is empty
          [{"id":"a","name":["x","y"]}]                      | 'name';several values
          [{"id":"a","id":"b"}]                              | 'id';several values
          [{"id":"a","tags":["x",null]}]                     | 'tags';null
          [{"id":"a","price":{"inc":1}}]                     | 'price';atomic update 'inc'
          [{"id":"a","tags":{"add":["x"]}}]                  | 'tags';atomic update 'add'
          [{"id":"a","name":{"id":"b"}}]                     | 'name';Child documents
          [{"id":"a","_childDocuments_":[]}]                 | Child documents
          [{"id":"a","_version_":5}]                         | _version_
          [{"id":"a"},7]                                     | must be a JSON object
          [{"id":"a"}                                        | not valid JSON;line 1
          {"id":"a"}                                         | command 'id';/update/json/docs
          {"add":{"doc":{"id":"a"},"overwrite":false}}       | overwrite=false
          {"add":{"doc":{"id":"a"},"boost":2}}               | boost=2
          {"add":{"id":"a"}}                                 | option 'id' of add
          {"delete":{"id":"a","query":"b"}}                  | exactly one id or query
          {"delete":{"id":"a","_version_":3}}                | _version_=3
          {"delete":null}                                    | 'id' is missing
          {"delete":{"query":"*:*"}}                         | TRUNCATE
          {"rollback":{}}                                    | rollback
          <rollback/>                                        | rollback
          <comit/>                                           | command 'comit'
          <doc><field name="id">a</field></doc>              | command 'doc'
          <add><doc><field>a</field></doc></add>             | attribute name
          <add><doc><doc/></doc></add>                       | Child documents
          <add><doc><field name="id" update="set"/></doc></add> | atomic update 'set'
          <add fast="true"/>                                 | option 'fast' of add
          <delete>a</delete>                                 | 'a' is in no field
          <delete><ids>a</ids></delete>                      | 'ids'
          <commit/><commit/>                                 | not valid XML: line 1
          <!DOCTYPE add [<!ENTITY a "b">]><add/>             | DOCTYPE
          <delete><id>&a;</id></delete>                      | not valid XML
          id,name                                            | Content-Type
          """)
  void aFaultIsRefusedByName(String body, String words) {
    assertThatThrownBy(() -> plans.of(body))
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContainingAll(words.split(";"));
  }

  @ParameterizedTest
  @CsvSource({
    "update.chain,x",
    "stream.url,x",
    "stream.file,x",
    "separator,x",
    "replacefields,false",
    "overwrite,false",
    "ttl,-1",
    "cl,SERIAL",
    "split,/a"
  })
  void aParameterIsRefusedByName(String name, String value) {
    assertThatThrownBy(() -> plans.of("[]", name, value)).hasMessageContaining("'" + name);
  }

  @Test
  void csvHasSolrsOptions() {
    assertThat(plans.ofCsv("id,name,price\r\na,\"x, \"\"y\"\"\r\nz\",\r\n\r\n,,\r\n b , w ,2"))
        .containsExactly("add id=a name=x, \"y\"\r\nz", "add id= b  name= w  price=2");
    assertThat(
            plans.ofCsv(
                "Title\nA;B;C;D\na; n/a ;x| y\\;z;junk\n",
                "skipLines",
                "1",
                "header",
                "true",
                "fieldnames",
                "id,name,tags,other",
                "skip",
                "other",
                "separator",
                ";",
                "escape",
                "\\",
                "trim",
                "true",
                "map",
                "n/a:",
                "f.name.keepEmpty",
                "true",
                "f.tags.split",
                "true",
                "f.tags.separator",
                "|",
                "literal.price",
                "4"))
        .containsExactly("add id=a name= price=4 tags=[\"x\",\"y;z\"]");
  }

  @Test
  void csvThatDoesNotFitItsHeaderIsRefused() {
    assertThatThrownBy(() -> plans.ofCsv("id,name\na,b\nc,d,e")).hasMessageContaining("Record 2");
    assertThatThrownBy(() -> plans.ofCsv("id,name\na,\"b\nc,d")).hasMessageContaining("valid CSV");
    assertThatThrownBy(() -> plans.ofCsv("id,namea,b")).hasMessageContaining("'namea'");
    assertThatThrownBy(() -> plans.ofCsv("id\na", "f.tag.split", "true"))
        .hasMessageContaining("'f.tag.split'");
  }

  @Test
  void textIsReadInItsEncodingOrRefused() {
    String xml = "<delete><id>é</id></delete>";
    byte[] latin = xml.getBytes(StandardCharsets.ISO_8859_1);
    String declared = "<?xml version='1.0' encoding='ISO-8859-1'?>" + xml;
    assertThat(
            List.of(
                plans.of("/update", "text/xml; charset=\"latin1\"", latin),
                plans.of("/update", "", declared.getBytes(StandardCharsets.ISO_8859_1)),
                plans.of("/update", "", xml.getBytes(StandardCharsets.UTF_16)),
                plans.of("\uFEFF" + xml)))
        .containsOnly(List.of("delete id=é"));
    assertThatThrownBy(() -> plans.of("/update", "text/xml", latin))
        .hasMessageContaining("not valid UTF-8");
  }

  @Test
  void javabinAddsBeforeItDeletesAndMayHoldSeveralRequests() throws IOException {
    UpdateRequest request = new UpdateRequest().deleteById("b").deleteByQuery("name:x");
    SolrInputDocument document = new SolrInputDocument("id", "a", "tags", "x", "tags", "y");
    document.addField("price", 3L);
    request.add(document, 700, true);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.write(javabin(request));
    body.write(javabin(new UpdateRequest().add("id", "c")));
    assertThat(plans.of("/update", "application/javabin", body.toByteArray()))
        .containsExactly(
            "add id=a price=3 tags=[\"x\",\"y\"]", "delete id=b", "query name:x", "add id=c");
    assertThat(plans.options.commitWithin()).contains(Duration.ofMillis(700));
  }

  @Test
  void javabinRefusesWhatJsonRefuses() {
    SolrInputDocument atomic = new SolrInputDocument("id", "a");
    atomic.addField("price", Map.of("set", 1));
    SolrInputDocument parent = new SolrInputDocument("id", "a");
    parent.addChildDocument(new SolrInputDocument("id", "b"));
    Map.of(
            new UpdateRequest().add(atomic), "atomic update",
            new UpdateRequest().add(parent), "Child documents",
            new UpdateRequest().add(new SolrInputDocument("id", "a"), false), "overwrite=false",
            new UpdateRequest().deleteById("a", 5L), "_version_=5")
        .forEach(
            (request, words) ->
                assertThatThrownBy(() -> plans.of("/update/javabin", "", javabin(request)))
                    .hasMessageContaining(words));
  }

  @Test
  void damagedJavabinIsRefusedWithoutTakingWhatItClaims() {
    byte[] whole = javabin(new UpdateRequest().add("id", "a", "tags", "x").deleteById("b"));
    byte[] hugeLength = {-1, -1, -1, -1, 3};
    for (int at = 1; at < whole.length; at++) {
      byte[] cut = Arrays.copyOf(whole, at);
      assertThatThrownBy(() -> plans.of("/update/javabin", "", cut))
          .isInstanceOf(InvalidSearchException.class);
      for (int tag = 0; tag < 256; tag++) {
        ByteBuffer claim = ByteBuffer.allocate(at + 6).put(cut).put((byte) tag).put(hugeLength);
        assertThatThrownBy(() -> plans.of("/update/javabin", "", claim.array()))
            .isInstanceOf(InvalidSearchException.class);
      }
    }
  }

  @Test
  void theNamesThatTheXmlParserKeepsAreCharged() {
    plans.heapLimit = 200_000;
    String delete = "<delete xmlns:a='b'><?note?><id>a</id></delete>";
    assertThat(plans.of(delete)).containsExactly("delete id=a");
    for (String part : List.of("<?note?>", "<commit xmlns:a='b'/>")) {
      assertThatThrownBy(() -> plans.of("<update>" + part.repeat(1_000) + "</update>"))
          .hasMessage("Too large");
    }
  }

  @Test
  void deepNestingIsRefused() {
    byte[] arrays = new byte[100_000];
    Arrays.fill(arrays, (byte) 0x81);
    arrays[0] = 2;
    arrays[1] = (byte) 0xC1;
    assertThatThrownBy(() -> plans.of("/update", "", arrays)).hasMessageContaining("javabin");
    assertThatThrownBy(() -> plans.of("[".repeat(100_000))).hasMessageContaining("nesting");
  }

  @Test
  void onlyOneDocumentIsHeldUnpackedAndItsValuesAreCharged() {
    plans.heapLimit = 200_000;
    assertThat(plans.of("[" + "{\"id\":\"a\",\"price\":1},".repeat(1_000) + "]")).hasSize(1_000);
    assertThatThrownBy(() -> plans.of("[{\"id\":\"a\",\"tags\":[" + "1,".repeat(1_000) + "]}]"))
        .hasMessage("Too large");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "*",
        " *:* ",
        "((*:*))",
        "+*:*",
        "*:*^2",
        "*:(*)",
        "*:[* TO *]",
        "*:* AND *:*",
        "{!lucene}*:*",
        "{!lucene df=name v='*:*'}",
        "{!q.op=AND}*",
        "{!edismax}*:*",
        "{!boost b=price}*:*",
        "{!type=lucene v=*:*}",
        "filter(*:*)",
        "_query_:\"*:*\"",
        "*:* /* all */"
      })
  void aQueryForEveryRowIsRecognized(String query) {
    assertThat(MatchAllQueries.includes(query)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id:*",
        "*:* -name:x",
        "\\*",
        "{!term f=id}*",
        "{!lucene v='name:x'}",
        "{!lucene}x"
      })
  void aQueryWithAConditionIsNot(String query) {
    assertThat(MatchAllQueries.includes(query)).isFalse();
  }

  static byte[] javabin(UpdateRequest request) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      new JavaBinUpdateRequestCodec().marshal(request, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
