package dev.cqlgate.solrapi.spell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.solrapi.suggest.Suggestion;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollationTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tea AND name:(green -leaf^2) pot.      | tea name:green name:leaf pot",
        "{!lucene df=name}body:\"a cup\"~2 mint | body:a body:cup mint",
        "price:[1 TO 5] te* b?ack smoky~1 *:*   | smoky",
        "a.b:x)) (o'clock                       | a.b:x o'clock"
      })
  void findsTheWordsOfAQueryWithTheirFields(String query, String expected) {
    assertThat(QueryWords.of(query))
        .allMatch(word -> query.substring(word.start(), word.end()).equals(word.term()))
        .map(word -> word.field().map(field -> field + ":").orElse("") + word.term())
        .containsExactly(expected.split(" ", -1));
  }

  @Test
  void theBestCorrectionsComeFirst() {
    String query = "name:aa bb";
    List<QueryWord> words = QueryWords.of(query);

    assertThat(
            Collation.best(
                query,
                List.of(wrong(words.get(0), "a1", "a2"), wrong(words.get(1), "b1", "b2")),
                9))
        .map(Collation::text)
        .containsExactly("name:a1 b1", "name:a1 b2", "name:a2 b1", "name:a2 b2");
  }

  @Test
  void correctionsThatOverlapAreAlternatives() {
    String query = "moun tain";
    List<QueryWord> words = QueryWords.of(query);
    QueryWord both = new QueryWord(query, 0, query.length(), Optional.empty(), "");

    assertThat(
            Collation.best(
                query,
                List.of(
                    wrong(words.get(0), "moon"),
                    wrong(both, "mountain"),
                    wrong(words.get(1), "rain")),
                9))
        .map(Collation::text)
        .containsExactly("moon rain", "mountain");
  }

  @ParameterizedTest
  @CsvSource({
    "teapot, tea pot",
    "-teapot, -tea -pot",
    "name:teapot, name:(tea pot)",
    "teapot OR cup, (tea AND pot) OR cup"
  })
  void aSplitWordKeepsItsMeaning(String query, String expected) {
    assertThat(Collation.best(query, List.of(wrong(QueryWords.of(query).get(0), "tea pot")), 1))
        .map(Collation::text)
        .containsExactly(expected);
  }

  private static Misspelling wrong(QueryWord word, String... corrections) {
    return new Misspelling(
        word, 0, Stream.of(corrections).map(term -> new Suggestion(term, 1, "")).toList());
  }
}
