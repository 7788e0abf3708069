package dev.cqlgate.translator.request;

import java.util.Objects;

/** A mistake in a search. The message is written for the user who sent it. */
public final class InvalidSearchException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int MAX_EXCERPT_CHARS = 200;

  public InvalidSearchException(String message) {
    super(message, null, false, false);
  }

  /** A user's text in quotes, truncated so that the rest of the message stays readable. */
  public static String quote(String text) {
    boolean fits = text.length() <= MAX_EXCERPT_CHARS;
    return "'" + (fits ? text : text.substring(0, MAX_EXCERPT_CHARS) + "...") + "'";
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }
}
