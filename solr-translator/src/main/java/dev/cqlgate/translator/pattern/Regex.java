package dev.cqlgate.translator.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A regular expression, whichever syntax it was written in. It must match an entire term. */
public sealed interface Regex {
  int UNBOUNDED = -1;

  static Regex empty() {
    return new Literal("");
  }

  static Regex anyText() {
    return new Repeat(new Chars(CodePoints.ALL), 0, UNBOUNDED);
  }

  /** Characters that stand for themselves. */
  record Literal(String text) implements Regex {}

  /** One character of a set. */
  record Chars(CodePoints set) implements Regex {}

  /** The parts, one after the other. */
  record Sequence(List<Regex> parts) implements Regex {}

  /** Any of the parts. */
  record Choice(List<Regex> parts) implements Regex {}

  /** Lucene's {@code a&b}. */
  record Intersection(List<Regex> parts) implements Regex {}

  /** Lucene's {@code ~a}. */
  record Complement(Regex part) implements Regex {}

  /** A quantifier. */
  record Repeat(Regex part, int min, int max) implements Regex {}

  /** Lucene's {@code <1-100>}, in that form. */
  record Interval(String written) implements Regex {}

  default List<Regex> parts() {
    if (this instanceof Repeat repeat) {
      return List.of(repeat.part);
    }
    return this instanceof Complement complement ? List.of(complement.part) : List.of();
  }

  /** The same operator on other parts. */
  default Regex map(UnaryOperator<Regex> change) {
    List<Regex> parts = parts().stream().map(change).toList();
    if (this instanceof Sequence) {
      return sequence(parts);
    } else if (this instanceof Choice) {
      return choice(parts);
    } else if (this instanceof Intersection) {
      return new Intersection(parts);
    } else if (this instanceof Repeat repeat) {
      return new Repeat(parts.get(0), repeat.min, repeat.max);
    }
    return this instanceof Complement ? new Complement(parts.get(0)) : this;
  }

  /** About how many transitions its automaton has, with each repetition written out. */
  default long size() {
    if (this instanceof Literal literal) {
      return Math.max(1, literal.text.length());
    } else if (this instanceof Chars chars) {
      return Math.max(1, chars.set.ranges().size());
    } else if (this instanceof Interval interval) {
      return interval.written.length();
    }
    long copies = this instanceof Repeat repeat ? Math.max(1, Math.max(repeat.min, repeat.max)) : 1;
    if (this instanceof Repeat repeat && copies > 1 && repeat.part.matchesEmpty()) {
      // Each copy can match nothing, so it has transitions to all later copies.
      copies = Math.min(Integer.MAX_VALUE, copies * copies);
    }
    long parts = parts().stream().mapToLong(Regex::size).sum();
    return Math.min(Integer.MAX_VALUE, Math.min(Integer.MAX_VALUE, parts) * copies);
  }

  /**
   * Whether it may match the empty text. It is always true for a complement, as an overestimate.
   */
  private boolean matchesEmpty() {
    if (this instanceof Choice) {
      return parts().stream().anyMatch(Regex::matchesEmpty);
    } else if (this instanceof Complement
        || equals(empty())
        || (this instanceof Repeat repeat && repeat.min == 0)) {
      return true;
    }
    return !parts().isEmpty() && parts().stream().allMatch(Regex::matchesEmpty);
  }

  /** Joins neighbouring literals, so that they are analyzed as one text. */
  static Regex sequence(List<Regex> given) {
    List<Regex> parts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (Regex each : given) {
      for (Regex part : each instanceof Sequence ? each.parts() : List.of(each)) {
        if (part instanceof Literal literal) {
          text.append(literal.text);
        } else {
          parts.add(new Literal(text.toString()));
          parts.add(part);
          text.setLength(0);
        }
      }
    }
    parts.add(new Literal(text.toString()));
    parts.removeIf(empty()::equals);
    if (parts.isEmpty()) {
      return empty();
    }
    return parts.size() == 1 ? parts.get(0) : new Sequence(List.copyOf(parts));
  }

  static Regex choice(List<Regex> parts) {
    return parts.size() == 1 ? parts.get(0) : new Choice(List.copyOf(parts));
  }
}
