package dev.cqlgate.catalog.lifecycle;

/** Somebody else changed the index while a change to it was being prepared. */
final class SupersededException extends RuntimeException {
  SupersededException() {
    super(null, null, false, false);
  }
}
