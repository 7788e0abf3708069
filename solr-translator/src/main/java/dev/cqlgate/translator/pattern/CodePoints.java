package dev.cqlgate.translator.pattern;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** An immutable set of characters, as ranges in ascending order that do not touch. */
public record CodePoints(List<Range> ranges) {
  public static final CodePoints ALL = between(0, Character.MAX_CODE_POINT);

  /** Both ends are members. */
  public record Range(int first, int last) {}

  static CodePoints between(int first, int last) {
    return new CodePoints(List.of(new Range(first, last)));
  }

  /** The union of ranges in any order. */
  public static CodePoints of(Collection<Range> ranges) {
    List<Range> merged = new ArrayList<>();
    for (Range next : ranges.stream().sorted(Comparator.comparingInt(Range::first)).toList()) {
      int end = merged.size() - 1;
      if (end >= 0 && next.first <= merged.get(end).last + 1) {
        merged.set(
            end, new Range(merged.get(end).first, Math.max(merged.get(end).last, next.last)));
      } else {
        merged.add(next);
      }
    }
    return new CodePoints(List.copyOf(merged));
  }

  CodePoints complement() {
    List<Range> gaps = new ArrayList<>();
    int next = 0;
    for (Range range : ranges) {
      if (range.first > next) {
        gaps.add(new Range(next, range.first - 1));
      }
      next = range.last + 1;
    }
    if (next <= Character.MAX_CODE_POINT) {
      gaps.add(new Range(next, Character.MAX_CODE_POINT));
    }
    return new CodePoints(List.copyOf(gaps));
  }

  int size() {
    return ranges.stream().mapToInt(range -> range.last - range.first + 1).sum();
  }

  /** Whether the set is best described by what it leaves out, as {@code [^a]} is. */
  boolean isNegation() {
    return size() > Character.MAX_CODE_POINT / 2;
  }

  IntStream members() {
    return ranges.stream().flatMapToInt(range -> IntStream.rangeClosed(range.first, range.last));
  }
}
