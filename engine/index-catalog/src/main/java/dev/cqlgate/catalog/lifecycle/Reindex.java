package dev.cqlgate.catalog.lifecycle;

/** What a RELOAD or REBUILD does about the existing rows. */
public enum Reindex {
  /** Nothing, unless the existing collection cannot take the change. */
  IF_UNAVOIDABLE,
  /** Fills a new collection while the old one serves searches. */
  BESIDE,
  /** Discards the old collection first, so searches miss rows until the new one is full. */
  FROM_EMPTY
}
