package dev.cqlgate.solr;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayInputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.solr.client.solrj.impl.BinaryResponseParser;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one reply, which are charged to the caller until they are decoded. Only its
 * transport's executor may call it.
 */
final class ReplyBody {
  private static final Collection<String> JAVABIN = new BinaryResponseParser().getContentTypes();

  private final ReplyMemory memory;
  private final Executor executor;
  private final List<byte[]> parts = new ArrayList<>();
  private CompletableFuture<Void> charging = CompletableFuture.allOf();
  private long length;
  private long chargedBytes;
  private boolean released;

  ReplyBody(ReplyMemory memory, Executor executor) {
    this.memory = memory;
    this.executor = executor;
  }

  long length() {
    return length;
  }

  /** The future completes once there is room for all parts so far. Read no more until then. */
  CompletableFuture<Void> add(byte[] part) {
    parts.add(part);
    length += part.length;
    charging =
        charging
            .thenCompose(earlier -> onExecutor(memory.charge(part.length)))
            .thenRun(
                () -> {
                  chargedBytes += part.length;
                  if (released) {
                    release();
                  }
                });
    return charging;
  }

  /** Empty where the body is not javabin. */
  CompletableFuture<Optional<NamedList<Object>>> decode(@Nullable String mediaType) {
    return mediaType == null || !JAVABIN.contains(mediaType)
        ? completedFuture(Optional.empty())
        : charging.thenCompose(whole -> decodeWhenThereIsRoom());
  }

  void release() {
    released = true;
    parts.clear();
    memory.refund(chargedBytes);
    chargedBytes = 0;
  }

  private CompletableFuture<Optional<NamedList<Object>>> decodeWhenThereIsRoom() {
    List<ByteArrayInputStream> streams = parts.stream().map(ByteArrayInputStream::new).toList();
    try {
      return completedFuture(
          Optional.ofNullable(
              MeteredCodec.decode(
                  new SequenceInputStream(Collections.enumeration(streams)), memory)));
    } catch (MeteredCodec.InsufficientMemoryException e) {
      // Reserving twice as much keeps the number of attempts low.
      return onExecutor(memory.reserve(e.bytes(), 2 * e.bytes()))
          .thenCompose(reserved -> decodeWhenThereIsRoom());
    }
  }

  private CompletableFuture<Void> onExecutor(CompletableFuture<Void> room) {
    return room.isDone() ? room : room.whenCompleteAsync((granted, failure) -> {}, executor);
  }
}
