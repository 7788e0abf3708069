package dev.cqlgate.schema.xml;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.types.text.Spelling;
import java.util.Collection;
import java.util.Locale;

/** Reads the words, flags and numbers that users write in XML and in option maps. */
public final class OptionValues {
  private OptionValues() {}

  /** A boolean; {@code subject} names the setting in the error. */
  public static boolean flag(String subject, String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new SchemaException(subject + " must be true or false, not '" + value + "'");
    };
  }

  /** A whole number within inclusive bounds. */
  public static int number(String subject, String value, int min, int max) {
    String digits = value.strip();
    if (digits.matches("[-+]?[0-9]{1,10}")) {
      long number = Long.parseLong(digits);
      if (number >= min && number <= max) {
        return (int) number;
      }
    }
    String bounds =
        max == Integer.MAX_VALUE ? "of " + min + " or more" : "from " + min + " to " + max;
    throw new SchemaException(
        "%s must be a whole number %s, not '%s'".formatted(subject, bounds, value));
  }

  /** The known name that was typed, in any letter case; {@code kind} says what such names are. */
  public static String oneOf(String kind, String typed, Collection<String> names) {
    return names.stream()
        .filter(typed.strip()::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                new SchemaException(
                    "Unknown %s '%s'.%s Use one of: %s"
                        .formatted(
                            kind, typed, Spelling.hint(typed, names), String.join(", ", names))));
  }
}
