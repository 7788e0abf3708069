package dev.cqlgate.it.solrapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Groups, cursors and limits on three shards, with far more rows than a page may have. */
class SelectAcrossShardsIT {
  private static final int PAGE_ROWS = 300;
  private static final int ROWS = 1_500;
  private static final ObjectMapper JSON = new ObjectMapper();

  private static GatewayGroup group;
  private static TestGateway gateway;
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createBooks() {
    group = Backends.plain().newGroup();
    gateway = group.start(Map.of("index.shards", "3", "search.page_rows", "" + PAGE_ROWS));
    keyspace = new TestKeyspace(Backends.plain(), gateway);
    keyspace.run(
        "CREATE TABLE books (shelf int, place int, n int, era text, year bigint, PRIMARY KEY (shelf, place))",
        "CREATE SEARCH INDEX ON books");
    keyspace.fill(
        "books",
        "shelf, place, n, era, year",
        ROWS,
        n -> new Object[] {n % 50, n / 50, n, "Era " + n / 300, n / 300 - 2L});
    keyspace.run("COMMIT SEARCH INDEX ON books");
  }

  @AfterAll
  static void drop() {
    keyspace.close();
    group.close();
  }

  @ParameterizedTest
  @CsvSource({"era, Era 3, 1", "era, Era 3, 2", "year, 1, 1", "year, 1, 3"})
  void findsGroupsThatEachFillARequest(String field, String fourth, int limit) {
    JsonNode grouped =
        select(
                "q=*:*&sort=n asc&group=true&group.sort=n desc&group.ngroups=true&fl=n&start=1"
                    + "&group.field=%s&group.limit=%d".formatted(field, limit))
            .at("/grouped/" + field);

    assertThat(grouped.get("matches").asInt()).isEqualTo(ROWS);
    assertThat(grouped.get("ngroups").asInt()).isEqualTo(5);
    assertThat(grouped.at("/groups/2/groupValue").asText()).isEqualTo(fourth);
    assertThat(grouped.findValuesAsText("numFound")).containsOnly("300");
    assertThat(numbers(grouped))
        .isEqualTo(
            IntStream.of(599, 899, 1_199, 1_499)
                .flatMap(last -> IntStream.range(0, limit).map(back -> last - back))
                .boxed()
                .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"era", "year"})
  void collapsesAndExpandsAcrossShards(String field) {
    JsonNode reply =
        select(
            "q=*:*&sort=n desc&fl=n&expand=true&expand.rows=1&expand.sort=n asc&fq={!collapse min=n field="
                + field
                + "}");

    assertThat(numbers(reply.get("response"))).containsExactly(1_200, 900, 600, 300, 0);
    assertThat(numbers(reply.get("expanded"))).containsExactly(1_201, 901, 601, 301, 1);
    assertThat(reply.get("expanded").findValuesAsText("numFound")).containsOnly("299");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "q=*:*&sort=n asc                                         | 1500",
        "q=*:*&sort=_uniqueKey desc                               | 1500",
        "q=era:era                                                | 1500",
        "q=*:*&sort=mod(n,7) asc,era desc                         | 1500",
        "q=*:*&sort=n asc&fq={!collapse field=shelf max=n}        | 50",
        "q=*:*&sort=n asc&fq={!collapse field=place max=n}        | 30",
        "q={!join from=shelf to=shelf}n:7&fq=n:[0 TO 999]&sort=n asc | 20"
      })
  void aCursorMeetsEachHitOnce(String search, int hits) {
    List<Integer> seen = new ArrayList<>();
    String mark = "";
    for (String next = "*"; !next.equals(mark); ) {
      mark = next;
      JsonNode page = select(search + "&fl=n&rows=" + (hits / 6 + 1) + "&cursorMark=" + mark);
      seen.addAll(numbers(page.get("response")));
      next = page.get("nextCursorMark").asText();
    }

    assertThat(seen).hasSize(hits).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "q=*:*&rows=1000000                                       | cursorMark",
        "q=*:*&start=601                                          | cursorMark",
        "q=*:*&group=true&group.field=n&group.ngroups=true        | 300 groups",
        "q=*:*&group=true&group.field=era&group.limit=-1          | 300 documents",
        "q=*:*&group=true&group.func=mod(n,2)                     | group.func",
        "q=*:*&fq={!collapse field=n}                             | 300 groups"
      })
  void refusesWhatExceedsAPage(String search, String words) {
    HttpResponse<String> reply = get(search);

    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains(words);
  }

  @Test
  void aLongQueryIsAnsweredAsAShortOneIs() {
    String padding = " ".repeat(9_000);

    assertThat(numbers(select("fl=n&sort=n asc&q=n:7" + padding + "n:8").get("response")))
        .containsExactly(7, 8);
    assertThat(get("q=n:7" + padding + "colour:red").body()).contains("undefined field", "colour");
  }

  @Test
  void givesAllHitsThatFitAPage() {
    assertThat(numbers(select("q=year:0&rows=1000000&fl=n").get("response"))).hasSize(PAGE_ROWS);
  }

  @Test
  void explainsScoresByTheUsersKeys() {
    JsonNode reply =
        select(
            "q=era:4 AND shelf:7&fq=_uniqueKey:\"[\\\"7\\\",\\\"29\\\"]\"&fq=year:2&fl=n,score&debugQuery=true&explainOther=n:0");
    JsonNode debug = reply.get("debug");

    assertThat(numbers(reply.get("response"))).containsExactly(1_457);
    assertThat(debug.get("explain").get("[\"7\",\"29\"]").asText())
        .startsWith("\n" + reply.at("/response/docs/0/score").asText() + " = ")
        .contains("era:4");
    assertThat(debug.get("explainOther").get("[\"0\",\"0\"]").asText()).startsWith("\n0.0 = ");
    assertThat(debug.get("parsed_filter_queries")).hasSize(2);
    assertThat(debug.get("parsedquery").asText()).contains("era:4");
    assertThat(debug.has("timing")).isTrue();
    assertThat(reply.toString()).doesNotContain("_cg_", "$r", "http", keyspace.collection("books"));
  }

  private static List<Integer> numbers(JsonNode section) {
    return section.findValues("n").stream().map(JsonNode::asInt).toList();
  }

  private static JsonNode select(String parameters) {
    HttpResponse<String> reply = get(parameters);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    try {
      return JSON.readTree(reply.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static HttpResponse<String> get(String parameters) {
    String query =
        Stream.of(parameters.split("&"))
            .map(pair -> URLEncoder.encode(pair, UTF_8).replaceFirst("%3D", "="))
            .collect(Collectors.joining("&"));
    return Http.get(gateway.url("/solr/" + keyspace.name() + ".books/select?wt=json&" + query));
  }
}
