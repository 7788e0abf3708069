package dev.cqlgate.translator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What would overflow a stack or fill a heap, here or in Solr, is refused before Solr sees it. */
class QueryBoundsTest {
  private static final String DEEP = "(".repeat(20_000) + "a" + ")".repeat(20_000);

  static Stream<String> tooDeep() {
    String hidden = "([)]".repeat(60) + "a" + ")".repeat(60);
    return Stream.of(
        "title:/" + DEEP + "/",
        "title:/" + hidden + "/",
        "city:/" + "~".repeat(5_000) + "a/",
        "city:/a" + "?".repeat(5_000) + "/",
        "{!edismax qf=title}title:/" + DEEP + "/",
        "{!edismax qf=title}" + DEEP,
        "{!complexphrase df=title}\"a /" + DEEP + "/\"",
        "{!complexphrase df=title}\"" + DEEP + "\"",
        "{!simple qf=title}" + DEEP,
        "{!simple qf=title}" + "a + b | ".repeat(500),
        "{!surround df=title}" + DEEP,
        "{!geofilt sfield=title d=1 pt='" + DEEP + "'}",
        "(((((({!lucene v='((((((title:a))))))'}))))))",
        "{!func}abs(abs(abs(abs(abs(query({!func v='abs(abs(abs(abs(query({!lucene v=n:1})))))'}))))))",
        "{\"facet\":{\"field\":\"title\",\"matches\":\"" + DEEP + "\"}}",
        "{\"facet\":{\"field\":\"{!facet.matches='" + DEEP + "'}title\"}}");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource
  void tooDeep(String query) {
    assertRefused(() -> Dishes.query(query), "nested more than");
  }

  @Test
  void predicatesHaveTheSameBounds() {
    assertRefused(() -> Dishes.where("textRegex(title, '" + DEEP + "')"), "nested more than");
    assertRefused(
        () ->
            Dishes.where("textContainsRegex(title, '" + "([)]".repeat(60) + ")".repeat(60) + "')"),
        "nested more than");
    assertRefused(() -> Dishes.where("textRegex(title, '.{1,2000}')"), "too complex");
    assertRefused(() -> Dishes.where("textRegex(title, '(a?){900}')"), "too large");
    assertRefused(() -> Dishes.where("title LIKE '" + "b".repeat(900) + "%a'"), "at most 700");
    assertRefused(
        () -> Dishes.where("textContainsFuzzy(title, '" + "b".repeat(900) + "')"), "at most 255");
  }

  @Test
  void sizesAreBounded() {
    assertRefused(
        () -> Dishes.query("{!edismax qf='" + "city ".repeat(3_000) + "'}" + "a ".repeat(300)),
        "too many fields");
    assertRefused(() -> Dishes.query("city:" + "上".repeat(300) + "*"), "700 bytes");
    assertRefused(() -> Dishes.query("city:/" + "a|".repeat(6_000) + "a/"), "at most 10000");
    assertRefused(() -> Dishes.query("city:/~(.*a.{9})/"), "complement");
    assertRefused(() -> Dishes.query("(title:a* title:b~1) ".repeat(5_000)), "too many");
    assertRefused(() -> Dishes.query("{!edismax qf=title}" + "a ".repeat(6_000)), "words");
    assertRefused(
        () -> Dishes.query("{!surround df=title}" + "a w ".repeat(200) + "a"), "distance");
    assertRefused(() -> Dishes.query("{!simple qf=title}" + "a + b | ".repeat(5_000)), "too many");
    assertRefused(() -> Dishes.query("{!func}abs($q)"), "q itself");
  }

  @Test
  void theMainQueryCanBeReferredToFromElsewhere() {
    assertThat(Dishes.query("{\"q\":\"title:a\",\"sort\":\"query($q) desc\"}").order())
        .startsWith("query($q) desc");
  }

  private static void assertRefused(Runnable search, String words) {
    assertThatThrownBy(search::run)
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContaining(words);
  }
}
