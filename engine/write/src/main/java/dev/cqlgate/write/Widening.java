package dev.cqlgate.write;

/** How much more than a write's own rows was marked, because they were unknown or too many. */
enum Widening {
  NONE,
  PARTITION,
  TABLE
}
