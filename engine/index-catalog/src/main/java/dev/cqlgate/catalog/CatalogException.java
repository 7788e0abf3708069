package dev.cqlgate.catalog;

/** Definitions could not be read or stored. The message is fit to be shown to a user. */
public final class CatalogException extends RuntimeException {
  CatalogException(String message) {
    super(message);
  }

  CatalogException(String message, Throwable cause) {
    super(message, cause);
  }
}
