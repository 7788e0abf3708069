package dev.cqlgate.write;

/** How much more than a write's own rows was marked, because they could not be told or listed. */
enum Widening {
  NONE,
  PARTITION,
  TABLE
}
