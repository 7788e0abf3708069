package dev.cqlgate.catalog.lifecycle;

/** Another statement or gateway changed the index while a change to it was being prepared. */
final class SupersededException extends RuntimeException {
  SupersededException() {
    super(null, null, false, false);
  }
}
