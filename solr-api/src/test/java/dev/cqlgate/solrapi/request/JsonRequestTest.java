package dev.cqlgate.solrapi.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonRequestTest {
  private static final int MAX_NESTING = 16;

  @Test
  void mergesTheBodyAndTheParametersAsSolrDoes() {
    Parameters merged =
        read(
            "{query: 'a:1', filter: 'b:2', limit: 3, facet: {x: 'sum(p)', y: {field: k}}, params: {df: n, rows: 9}}",
            "json.filter",
            "'c:3'",
            "json.limit",
            "4",
            "json.facet.y.limit",
            "2",
            "fq",
            "d:4",
            "df",
            "m");

    assertThat(merged.asMap())
        .containsOnly(
            Map.entry("q", List.of("a:1")),
            Map.entry("fq", List.of("d:4", "b:2", "c:3")),
            Map.entry("rows", List.of("4")),
            Map.entry("df", List.of("m")),
            Map.entry(
                "json.facet", List.of("{\"x\":\"sum(p)\",\"y\":{\"field\":\"k\",\"limit\":2}}")));
  }

  @Test
  void cannotChangeAnInvariant() {
    Parameters fixed = Parameters.of("rows", "5", "fl", "id", "fq", "open:true", "x", "a:1");

    Parameters merged =
        JsonRequest.parameters(
            request(
                "{limit: 99, fields: secret, filter: 'b:2', queries: {x: 'c:3'}, params: {fl: s}}"),
            given -> given.withOverrides(fixed),
            fixed.names(),
            MAX_NESTING);

    assertThat(merged.asMap()).isEqualTo(fixed.withAppended(Parameters.of("fq", "b:2")).asMap());
  }

  @Test
  void expandsMacrosAndKnowsTheirParameters() {
    Parameters merged =
        read("{limit: ${n}, params: {n: 7}}", "q", "${a}${b:x}${c:${a}} ${", "a", "${n}");

    assertThat(merged.text("q")).contains("7x7 ${");
    assertThat(merged.text("rows")).contains("7");
    merged.requireKnown(Set.of("q", "rows")::contains);
    assertThat(read("", "q", "${a}", "expandMacros", "false").text("q")).contains("${a}");
  }

  @Test
  void boundsMacros() {
    List<String> doubling = new ArrayList<>(List.of("m20", ""));
    for (int i = 0; i < 20; i++) {
      doubling.addAll(List.of("m" + i, ("${m" + (i + 1) + "}").repeat(4)));
    }

    assertThatThrownBy(() -> read("", doubling.toArray(String[]::new)))
        .hasMessageContaining("characters");
    assertThatThrownBy(() -> read("", "q", "${q}")).hasMessageContaining("uses itself");
    assertThatThrownBy(() -> read("", "q", "${user.home}")).hasMessageContaining("${user.home}");
  }

  @Test
  void boundsTheDepthOfJson() {
    assertThatThrownBy(() -> read("{filter:" + "[".repeat(100_000)))
        .hasMessageContaining("nested more than 16");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{query: 'a'                        | Cannot parse",
        "{query: 'a'} {}                    | Cannot parse",
        "[1]                                | must be an object",
        "{shards: 'a'}                      | 'shards'",
        "{query: {a: {}, b: {}}}            | one query parser",
        "{query: {'lucene v=$x': {}}}       | names no query parser",
        "{query: {lucene: {query: [a, b]}}} | cannot be a list",
        "{filter: [null]}                   | null",
        "{queries: [a]}                     | must be an object"
      })
  void refusesWhatIsNoRequest(String body, String words) {
    assertThatThrownBy(() -> read(body))
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContaining(words);
  }

  private static Parameters read(String body, String... parameters) {
    return JsonRequest.parameters(request(body, parameters), given -> given, Set.of(), MAX_NESTING);
  }

  private static ApiRequest request(String body, String... parameters) {
    Content content = new Content("application/json", ByteBuffer.wrap(body.getBytes(UTF_8)));
    return new ApiRequest(
        null, null, "ks.t", "/select", Parameters.of(parameters), Optional.of(content));
  }
}
