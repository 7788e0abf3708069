package dev.cqlgate.solrapi.suggest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.schema.handler.Lookup;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.lucene.util.automaton.CharacterRunAutomaton;
import org.apache.lucene.util.automaton.RegExp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrefixMatcherTest {

  private static final String LETTERS = "abc /\\.é";

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void solrsPatternFindsEveryKeyThatMatches(int edits) {
    Random random = new Random(edits);
    Lookup.Prefix lookup = fuzzy(edits);
    int matches = 0;
    for (int round = 0; round < 25; round++) {
      String typed = text(random, 3 + random.nextInt(20));
      PrefixMatcher matcher = new PrefixMatcher(lookup, typed);
      String regex = matcher.pattern().orElseThrow();
      CharacterRunAutomaton inLucene = new CharacterRunAutomaton(new RegExp(regex).toAutomaton());
      Pattern inJava = Pattern.compile(regex, Pattern.DOTALL);
      for (int i = 0; i < 200; i++) {
        String key = lookup.keys(withErrors(random, typed) + text(random, 2)).get(0);
        if (matcher.acceptsKey(key)) {
          matches++;
          assertThat(inLucene.run(key) && inJava.matcher(key).matches())
              .as("%s for %s", key, typed)
              .isTrue();
        }
      }
    }
    assertThat(matches).isBetween(500, 4_900);
  }

  @Test
  void theExactValueComesFirstAndEachValueOnce() {
    List<Suggestion> candidates =
        List.of(
            entry("tear", 5),
            entry("tea", 1),
            entry("team", 9),
            entry("tear", 2),
            entry("sea", 99));

    assertThat(new PrefixMatcher(fuzzy(1), "tea").best(candidates, 9))
        .containsExactly(entry("tea", 1), entry("team", 9), entry("tear", 5));
  }

  @Test
  void aVeryLongTextMustMatchExactly() {
    List<Suggestion> candidates = List.of(entry("a".repeat(200), 1));

    assertThat(new PrefixMatcher(fuzzy(2), "a".repeat(99) + "b").best(candidates, 1)).hasSize(1);
    assertThat(new PrefixMatcher(fuzzy(2), "a".repeat(100) + "b").best(candidates, 1)).isEmpty();
  }

  private static Suggestion entry(String term, long weight) {
    return new Suggestion(term, weight, "");
  }

  private static Lookup.Prefix fuzzy(int edits) {
    return new Lookup.Prefix(
        Lookup.Analyzers.KEYWORD,
        true,
        true,
        true,
        Optional.of(new Lookup.Fuzziness(edits, true, 1, 3)));
  }

  private static String text(Random random, int length) {
    StringBuilder text = new StringBuilder();
    random.ints(length, 0, LETTERS.length()).forEach(at -> text.append(LETTERS.charAt(at)));
    return text.toString();
  }

  private static String withErrors(Random random, String typed) {
    StringBuilder text = new StringBuilder(typed).append("ab");
    for (int errors = 1 + random.nextInt(3); errors > 0; errors--) {
      int at = random.nextInt(text.length() - 1);
      switch (random.nextInt(4)) {
        case 0 -> text.deleteCharAt(at);
        case 1 -> text.insert(at, text(random, 1));
        case 2 -> text.replace(at, at + 1, text(random, 1));
        default -> text.insert(at, text.charAt(at + 1)).deleteCharAt(at + 2);
      }
    }
    return text.toString();
  }
}
