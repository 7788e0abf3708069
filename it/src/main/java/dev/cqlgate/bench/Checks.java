package dev.cqlgate.bench;

/** A wrong result ends the benchmark, because its speed would mean nothing. */
final class Checks {
  private Checks() {}

  static void expect(String what, Object expected, Object actual) {
    if (!expected.equals(actual)) {
      throw new IllegalStateException(what + " should be " + expected + ", but is " + actual);
    }
  }
}
