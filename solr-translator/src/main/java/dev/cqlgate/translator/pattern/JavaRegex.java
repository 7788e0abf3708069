package dev.cqlgate.translator.pattern;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A user's regular expression for one of Solr's parameters that take Java's syntax. Java's matcher
 * backtracks and cannot be stopped, so Solr may get only a simple one.
 */
public final class JavaRegex {
  /** The ways to match that stand for one repetition, and those allowed beside repetitions. */
  private static final int WAYS_OF_REPETITION = 100;

  private static final int MAX_OTHER_WAYS = 16;

  private final String written;
  private final Regex parsed;
  private @Nullable FieldRegex compiled;

  /** Takes what {@link JavaRegexParser} does. */
  public JavaRegex(String written) {
    this.written = written;
    this.parsed = JavaRegexParser.parse(written);
  }

  public String written() {
    return written;
  }

  /** Whether Java's matcher backtracks about as much as for this many repetitions, or less. */
  public boolean repeatsAtMost(int repetitions) {
    return ways(parsed) <= MAX_OTHER_WAYS * Math.pow(WAYS_OF_REPETITION, repetitions);
  }

  /** A test of whole texts that takes linear time. */
  public Predicate<String> matcher() {
    if (compiled == null) {
      compiled = new FieldRegex(parsed, Optional.empty(), new PatternBudget());
    }
    return compiled::matches;
  }

  private static double ways(Regex regex) {
    if (regex instanceof Regex.Repeat repeat) {
      if (repeat.max() == 1) {
        return ways(repeat.part()) + 1;
      } else if (!repeat.part().parts().isEmpty() || repeat.part().equals(Regex.empty())) {
        return Double.POSITIVE_INFINITY;
      }
      return repeat.min() == repeat.max() ? 1 : WAYS_OF_REPETITION;
    }
    DoubleStream parts = regex.parts().stream().mapToDouble(JavaRegex::ways);
    return regex instanceof Regex.Choice ? parts.sum() : parts.reduce(1, (a, b) -> a * b);
  }
}
