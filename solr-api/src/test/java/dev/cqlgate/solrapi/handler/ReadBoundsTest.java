package dev.cqlgate.solrapi.handler;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What would fill the heap or hold up an event loop is refused before Solr is asked. */
class ReadBoundsTest {
  private static final ReadHandler SELECT =
      new SearchHandler(
          List.copyOf(StandardComponents.byName().values()), HandlerParameters.NONE, 32);

  private final FakeScope scope =
      new FakeScope(
          FakeScope.table(
              key("id", DataTypes.INT),
              column("note_", DataTypes.mapOf(DataTypes.TEXT, DataTypes.TEXT))));

  static Stream<Arguments> tooMuch() {
    String longFilter = "&fq=" + "id:1 ".repeat(300_000);
    return Stream.of(
        arguments(
            SELECT,
            "defType=edismax&qf=id&q=" + "a:x ".repeat(300) + "&f.a.qf=" + times(3_000, "note_# "),
            "too many fields"),
        arguments(
            SELECT,
            "facet=true&facet.excludeTerms="
                + "x".repeat(200_000)
                + times(500, "&facet.field={!key=k#}id"),
            "options of the facets"),
        arguments(SELECT, "facet=true" + times(101, "&facet.pivot={!key=k#}id"), "facet.pivot"),
        arguments(
            SELECT,
            "stats=true" + times(1_500, "&stats.facet=note_#&stats.field={!key=k#}id"),
            "too many pairs"),
        arguments(SELECT, "q=*:*" + times(251, "&json.facet={a#:'count()'}"), "Join them"),
        arguments(new GetHandler(32), "id=1" + longFilter, "characters"),
        arguments(
            new MoreLikeThisHandler(HandlerParameters.NONE, 32),
            "q=id:1" + longFilter,
            "characters"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource
  void tooMuch(ReadHandler handler, String parameters, String words) {
    String[] namesAndValues =
        Stream.of(parameters.split("&"))
            .flatMap(pair -> Stream.of(pair.split("=", 2)))
            .toArray(String[]::new);

    assertThatThrownBy(() -> handler.read(Parameters.of(namesAndValues), scope).join())
        .hasMessageContaining(words);
    assertThat(scope.sent).isEmpty();
  }

  private static String times(int count, String text) {
    return IntStream.range(0, count)
        .mapToObj(i -> text.replace("#", Integer.toString(i)))
        .collect(Collectors.joining());
  }
}
