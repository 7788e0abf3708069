package dev.cqlgate.solrapi.format;

import dev.cqlgate.search.SearchScope;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.solr.common.util.NamedList;

/**
 * Encodes the replies of searches within their memory accounts. A large reply is encoded twice,
 * first only to learn its size, and on another thread than the session's.
 */
public record ChargedEncoder(Executor longWork) {
  /** Encoding this much delays an event loop by well under a millisecond. */
  static final int SMALL_BYTES = 64 << 10;

  /** Call it on the session's thread, where it completes too. */
  public CompletableFuture<ByteBuffer> encode(
      NamedList<Object> reply, ReplyFormat format, SearchScope scope) {
    return scope
        .charge(SMALL_BYTES)
        .thenCompose(
            charged ->
                format
                    .encodeWithin(reply, SMALL_BYTES)
                    .map(CompletableFuture::completedFuture)
                    .orElseGet(() -> encodeLarge(reply, format, scope)));
  }

  private CompletableFuture<ByteBuffer> encodeLarge(
      NamedList<Object> reply, ReplyFormat format, SearchScope scope) {
    // No search may hold this much, so the charge refuses a reply that reaches it.
    int maxBytes = (int) Math.min(scope.limits().heapBytes() / 2, 1 << 30);
    return CompletableFuture.supplyAsync(() -> format.measure(reply, maxBytes), longWork)
        .thenComposeAsync(
            size ->
                scope
                    .charge(size.orElse(maxBytes))
                    .thenApply(charged -> size.orElseThrow(ChargedEncoder::tooLarge)),
            scope.executor())
        .thenApplyAsync(size -> format.encodeMeasured(reply, size), longWork)
        .whenCompleteAsync((bytes, failure) -> {}, scope.executor());
  }

  private static InvalidSearchException tooLarge() {
    return new InvalidSearchException("The reply would be over 1 GiB. Ask for fewer rows");
  }
}
