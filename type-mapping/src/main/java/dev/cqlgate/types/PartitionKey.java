package dev.cqlgate.types;

import com.datastax.oss.driver.internal.core.metadata.token.Murmur3Token;
import com.datastax.oss.driver.internal.core.metadata.token.Murmur3TokenFactory;
import com.datastax.oss.driver.internal.core.util.RoutingKey;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;

/**
 * The cells of a partition key. As in Cassandra, two keys are equal when their bytes are.
 *
 * @param components copied when the key is made; readers must not move their positions
 */
public record PartitionKey(List<ByteBuffer> components) {
  private static final Murmur3TokenFactory TOKENS = new Murmur3TokenFactory();

  public PartitionKey {
    components = Cells.copies(components);
  }

  /** The bytes that Cassandra hashes, for token-aware routing. */
  public ByteBuffer routingKey() {
    return RoutingKey.compose(components.toArray(ByteBuffer[]::new)).duplicate();
  }

  /** The token under Murmur3Partitioner. */
  public long token() {
    return ((Murmur3Token) TOKENS.hash(routingKey())).getValue();
  }

  /** The value of {@link DocumentFields#PARTITION}: letters, digits and {@code -_~}. */
  public String term() {
    return KeyEncoding.toText(KeyEncoding.encode(components, List.of()));
  }

  /**
   * The start of the Solr id of each row, and the {@code _route_} to their shard.
   *
   * <p>Solr uses 16 bits of a route. This one is the token's highest 16 bits, so that a scan of the
   * ring adds ids in nearly ascending order, which Lucene looks up fastest.
   */
  public String route() {
    return HexFormat.of().toHexDigits((short) ((token() ^ Long.MIN_VALUE) >>> 48)) + "!";
  }

  @Override
  public String toString() {
    return term();
  }
}
