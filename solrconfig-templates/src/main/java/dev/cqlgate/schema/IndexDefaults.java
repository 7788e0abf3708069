package dev.cqlgate.schema;

import com.google.errorprone.annotations.Immutable;
import dev.cqlgate.types.TypeMapping;

/**
 * The gateway's settings for a new index. The generated XML records them, so changing them later
 * does not affect existing indexes.
 */
@Immutable
public record IndexDefaults(TypeMapping mapping, TextForm textForm) {
  public static final IndexDefaults STANDARD =
      new IndexDefaults(TypeMapping.VERSION_2, TextForm.BOTH);
}
