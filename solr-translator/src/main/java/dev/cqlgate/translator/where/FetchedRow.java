package dev.cqlgate.translator.where;

import java.nio.ByteBuffer;
import java.util.Optional;

/** The cells of a row that was just read from Cassandra. */
public interface FetchedRow {
  /** Empty for a null. */
  Optional<ByteBuffer> of(String column);
}
