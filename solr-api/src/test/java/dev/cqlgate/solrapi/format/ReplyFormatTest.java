package dev.cqlgate.solrapi.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.request.Parameters;
import java.io.StringReader;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Date;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.client.solrj.impl.XMLResponseParser;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplyFormatTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flat   | ["a",1,null,2.5]
          map    | {"a":1,"":2.5}
          arrarr | [["a",1],[null,2.5]]
          arrmap | [{"a":1},2.5]
          arrntv | [{"name":"a","type":"int","value":1},{"name":null,"type":"double","value":2.5}]
          """)
  void jsonWritesANamedListInEachStyle(String style, String expected) {
    NamedList<Object> counts = new NamedList<>();
    counts.add("a", 1);
    counts.add(null, 2.5);

    assertThat(text(section("counts", counts), "wt", "json", "indent", "off", "json.nl", style))
        .isEqualTo("{\"counts\":" + expected + "}\n");
  }

  @Test
  void jsonWritesDocumentsAndWhatItHasNoTypeFor() {
    NamedList<Object> reply =
        documents(
            "at",
            Date.from(Instant.EPOCH),
            "d",
            Double.NaN,
            "b",
            new byte[] {1, 2},
            "n",
            BigInteger.TEN);
    ((SolrDocumentList) reply.get("response")).setMaxScore(1.5f);

    assertThat(text(reply, "wt", "json", "indent", "false"))
        .isEqualToIgnoringNewLines(
            """
            {"response":{"numFound":1,"start":0,"maxScore":1.5,"numFoundExact":true,
            "docs":[{"at":"1970-01-01T00:00:00Z","d":"NaN","b":"AQI=","n":10}]}}""");
  }

  @Test
  void xmlIsTheDefaultAndKeepsTypesAndText() {
    Date date = Date.from(Instant.ofEpochMilli(1500));
    NamedList<Object> reply =
        documents(
            "a\"<", "<b>&]]>\u0001\uFFFF", "at", date, "list", List.of(1, 2L, 0.5f, true, ""));
    reply.add("nothing", null);

    NamedList<Object> read = new XMLResponseParser().processResponse(new StringReader(text(reply)));

    SolrDocument document = ((SolrDocumentList) read.get("response")).get(0);
    assertThat(document.get("a\"<")).isEqualTo("<b>&]]>#1;#65535;");
    assertThat(document.get("at")).isEqualTo(date);
    assertThat(document.get("list")).isEqualTo(List.of(1, 2L, 0.5f, true, ""));
    assertThat(text(reply)).contains("<null name=\"nothing\"/>");
  }

  @Test
  void csvHasTheColumnsOfTheFieldListInItsOrder() {
    NamedList<Object> reply =
        documents("id", "a", "tags", List.of("x,y", "z"), "n", "say \"hi\"", "score", 1f);

    assertThat(text(reply, "wt", "csv")).startsWith("id,name,tags,n,score\n");
    assertThat(text(reply, "wt", "csv", "fl", "score,n:name,t*,gone", "csv.null", "NULL"))
        .isEqualTo("score,n,tags,gone\n1.0,\"say \"\"hi\"\"\",\"x\\,y,z\",NULL\n");
    assertThat(
            text(
                reply,
                "wt",
                "csv",
                "fl",
                "tags,id",
                "csv.header",
                "false",
                "csv.separator",
                "|",
                "csv.escape",
                "\\",
                "csv.newline",
                "\r\n"))
        .isEqualTo("x,y\\|z|a\r\n");
    assertThat(text(reply, "wt", "csv", "fl", "tags", "f.tags.csv.separator", ";"))
        .isEqualTo("tags\n\"x,y;z\"\n");
  }

  @ParameterizedTest
  @CsvSource({
    "wt, ruby, wt",
    "json.wrf, f, http.read_origins",
    "csv.separator, ab, one character",
    "csv.separator, '\"', must differ"
  })
  void aWrongOptionIsRefused(String name, String value, String reason) {
    assertThatThrownBy(() -> text(documents(), name, value, "wt", "csv"))
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xml", "json", "javabin", "csv"})
  void aLargeReplyIsChargedAndEncodedOffTheSessionsThread(String name) {
    FakeScope scope = new FakeScope(FakeScope.table(FakeScope.key("id", DataTypes.TEXT)));
    ReplyFormat format = ReplyFormat.of(Parameters.of("wt", name), List::of);
    NamedList<Object> large = documents("id", "é".repeat(ChargedEncoder.SMALL_BYTES));
    Queue<Runnable> longWork = new ArrayDeque<>();
    ChargedEncoder encoder = new ChargedEncoder(longWork::add);

    CompletableFuture<ByteBuffer> body = encoder.encode(large, format, scope);
    longWork.remove().run();
    long chargedBefore = scope.charged;
    longWork.remove().run();

    assertThat(body).isCompletedWithValue(format.encode(large));
    assertThat(chargedBefore).isGreaterThan(body.join().capacity());
    assertThat(encoder.encode(documents("id", "a"), format, scope)).isCompleted();
  }

  @Test
  void theHeaderEchoesTheUsersParametersAndTellsOfWarnings() {
    Parameters given = Parameters.of("fq", "a", "fq", "b");
    ReplyBuilder builder = new ReplyBuilder(given, new ManualClock());
    builder.use(given.withDefaults(Parameters.of("wt", "json")));

    assertThat(text(builder.reply(section("status", "OK"), true, List.of("Old")), "wt", "json"))
        .isEqualToIgnoringWhitespace(
            """
            {"responseHeader": {"status": 0, "QTime": 0, "params": {"fq": ["a", "b"]},
              "partialResults": true, "warnings": ["Old"]}, "status": "OK"}""");
    assertThat(builder.error(400, "No").contentType()).startsWith("application/json");

    builder.use(Parameters.of("omitHeader", "true"));
    assertThat(builder.reply(section("status", "OK"), false, List.of()).size()).isEqualTo(1);
  }

  private static NamedList<Object> documents(Object... namesAndValues) {
    SolrDocument document = new SolrDocument();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      document.setField((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return FakeScope.reply(List.of(document));
  }

  private static NamedList<Object> section(String name, Object value) {
    NamedList<Object> reply = new SimpleOrderedMap<>();
    reply.add(name, value);
    return reply;
  }

  private static String text(NamedList<Object> reply, String... parameters) {
    ReplyFormat format = ReplyFormat.of(Parameters.of(parameters), () -> List.of("id", "name"));
    return UTF_8.decode(format.encode(reply)).toString();
  }
}
