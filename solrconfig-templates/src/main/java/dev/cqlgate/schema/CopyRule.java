package dev.cqlgate.schema;

import com.google.errorprone.annotations.Immutable;
import java.util.Optional;

/**
 * A {@code copyField}. The gateway does the copying, so that the destination's hidden fields get
 * the copies too.
 *
 * @param source a field's name, or a pattern with a star at one end
 * @param destination a name or a pattern; its star stands for what the source's star matched
 * @param maxChars zero for no limit
 */
@Immutable
public record CopyRule(String source, String destination, int maxChars) {

  /** The field that gets a copy of the named one's values, if this rule applies to it. */
  public Optional<String> destinationFor(String field) {
    if (!FieldNames.matches(source, field)) {
      return Optional.empty();
    }
    int fixedLength = source.length() - 1;
    String starred =
        source.endsWith("*")
            ? field.substring(fixedLength)
            : field.substring(0, field.length() - (source.startsWith("*") ? fixedLength : 0));
    return Optional.of(destination.replace("*", starred)).filter(name -> !name.equals(field));
  }
}
