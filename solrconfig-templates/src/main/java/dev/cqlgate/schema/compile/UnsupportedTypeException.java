package dev.cqlgate.schema.compile;

/**
 * A field type needs something that DSE may have had and that is not supported here. Unlike a
 * mistake in the file, it is an error only if a field uses the type.
 */
final class UnsupportedTypeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnsupportedTypeException(String reason) {
    super(reason);
  }
}
