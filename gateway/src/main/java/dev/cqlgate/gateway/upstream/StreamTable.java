package dev.cqlgate.gateway.upstream;

import dev.cqlgate.protocol.Envelope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The open streams of a connection to Cassandra, each with the receiver of its reply. A client may
 * use every id itself, so its requests and the gateway's own both get new ones. Stream 0 stays
 * free, since Cassandra puts errors there that belong to no request.
 */
public final class StreamTable {
  public static final int CAPACITY = Short.MAX_VALUE;

  /** Stream n is at index n - 1. The lowest free one is taken, which keeps both small. */
  private final List<@Nullable Consumer<Envelope>> waiting = new ArrayList<>();

  private final BitSet taken = new BitSet();

  boolean isFull() {
    return taken.nextClearBit(0) == CAPACITY;
  }

  /** The table must not be full. */
  int open(Consumer<Envelope> onReply) {
    int index = taken.nextClearBit(0);
    taken.set(index);
    if (index == waiting.size()) {
      waiting.add(onReply);
    } else {
      waiting.set(index, onReply);
    }
    return index + 1;
  }

  /** Null where nobody waits for the stream. */
  @Nullable Consumer<Envelope> peek(int stream) {
    return stream < 1 || stream > waiting.size() ? null : waiting.get(stream - 1);
  }

  /** As {@link #peek}, and frees the stream. */
  @Nullable Consumer<Envelope> close(int stream) {
    if (peek(stream) == null) {
      return null;
    }
    taken.clear(stream - 1);
    return waiting.set(stream - 1, null);
  }

  List<Consumer<Envelope>> closeAll() {
    List<Consumer<Envelope>> all = new ArrayList<>();
    for (int stream = 1; stream <= waiting.size(); stream++) {
      Consumer<Envelope> onReply = close(stream);
      if (onReply != null) {
        all.add(onReply);
      }
    }
    return all;
  }
}
