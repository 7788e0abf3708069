package dev.cqlgate.solr;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.util.NamedList;

/** Merges the outcomes of an update's parts into the outcome of the whole. */
final class UpdateReplies {
  private static final int CONFLICT = 409;

  /** The kinds of failure, from the one that is reported last to the one that is reported first. */
  private enum Severity {
    /** A version condition failed. The sender reads the documents again. */
    CONFLICT,
    /** The sender must find the document that Solr will never take. */
    REFUSED,
    /** The sender must try again later, and not blame a document. */
    UNAVAILABLE,
    /** The part may still be applied, so the sender must check its rows again later. */
    DOUBTFUL
  }

  private UpdateReplies() {}

  /**
   * Completes once every part has ended, so that nothing is in flight when the sender goes on.
   * Fails with the most severe failure, or else gives the reply that the fewest replicas
   * acknowledged.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed to the result.
  static CompletableFuture<NamedList<Object>> merge(
      List<CompletableFuture<NamedList<Object>>> parts) {
    CompletableFuture<NamedList<Object>> result = new CompletableFuture<>();
    CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
        .whenComplete(
            (all, anyFailure) -> {
              if (anyFailure == null) {
                result.complete(
                    Collections.min(
                        parts.stream().map(CompletableFuture::join).toList(),
                        Comparator.comparingInt(UpdateReplies::replicationFactor)));
              } else {
                result.completeExceptionally(
                    Collections.max(
                        failures(parts), Comparator.comparing(UpdateReplies::severity)));
              }
            });
    return result;
  }

  private static List<Throwable> failures(List<CompletableFuture<NamedList<Object>>> parts) {
    return parts.stream()
        .filter(CompletableFuture::isCompletedExceptionally)
        .map(part -> part.handle((reply, failure) -> Futures.unwrap(failure)).join())
        .toList();
  }

  private static Severity severity(Throwable failure) {
    if (failure instanceof SolrRefusedException refusal) {
      return refusal.status() == CONFLICT ? Severity.CONFLICT : Severity.REFUSED;
    }
    return failure instanceof SolrUnavailableException unavailable
            && (unavailable.reason() == Reason.TIMED_OUT
                || unavailable.reason() == Reason.UNREACHABLE)
        ? Severity.DOUBTFUL
        : Severity.UNAVAILABLE;
  }

  /** A reply that states none sorts last. */
  private static int replicationFactor(NamedList<Object> reply) {
    return reply.get("responseHeader") instanceof NamedList<?> header
            && header.get(UpdateRequest.REPFACT) instanceof Integer copies
        ? copies
        : Integer.MAX_VALUE;
  }
}
