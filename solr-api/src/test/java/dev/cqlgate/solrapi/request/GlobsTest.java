package dev.cqlgate.solrapi.request;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class GlobsTest {
  @Test
  void matchesAsARegexDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      String glob = text(random, "ab*?");
      String name = text(random, "ab");

      assertThat(Globs.matches(glob, name))
          .as("%s on %s", glob, name)
          .isEqualTo(name.matches(glob.replace('?', '.').replace("*", ".*")));
    }
  }

  @Test
  void takesAnyNumberOfStars() {
    assertThat(Globs.matches("*a".repeat(100) + "b", "a".repeat(1_000))).isFalse();
  }

  private static String text(Random random, String letters) {
    return random
        .ints(random.nextInt(7), 0, letters.length())
        .mapToObj(at -> letters.substring(at, at + 1))
        .collect(Collectors.joining());
  }
}
