package dev.cqlgate.write;

/** Which documents a write can change, from the fewest to the most. */
enum WriteScope {
  NOTHING,
  /** Those of the rows that it names. */
  ROWS,
  /** Those of all rows in the partitions that it names. */
  PARTITIONS
}
