package dev.cqlgate.cql;

import com.google.errorprone.annotations.Immutable;

/** A range of a statement's text, as {@link String} indexes with an exclusive end. */
@Immutable
public record Span(int start, int end) {
  /** Returns this range of the statement's text. */
  public String in(String text) {
    return text.substring(start, end);
  }

  /** Tells whether the other span lies entirely within this one. */
  public boolean contains(Span other) {
    return start <= other.start && other.end <= end;
  }
}
