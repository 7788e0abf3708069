package dev.cqlgate.gateway.http.server;

import dev.cqlgate.concurrent.Clock;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes the connections of a port that exceed a timeout or a shared bound. Confined to the event
 * loop.
 *
 * <p>At a bound it evicts the least recently active connection and keeps the new one. So slow or
 * silent clients, however many, cannot shut out a health check.
 */
final class ConnectionLimiter {
  private static final Logger LOG = LoggerFactory.getLogger(ConnectionLimiter.class);

  /** As on the CQL port, and within the time that a search waits for memory. */
  static final Duration MAX_STALL_WHEN_CONTENDED = Duration.ofSeconds(5);

  private final HttpLimits limits;
  private final Clock clock;

  /** The least recently active comes first. */
  private final Set<Slot> open = new LinkedHashSet<>();

  private long totalUnsentBytes;
  private long lastNumber;

  ConnectionLimiter(HttpLimits limits, Clock clock) {
    this.limits = limits;
    this.clock = clock;
  }

  /** Counts a new connection until it closes. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // addListener returns the future that it was called on.
  Slot add(Channel channel) {
    if (open.size() >= limits.maxConnections()) {
      evictFirst(slot -> slot.evictable);
    }
    Slot slot = new Slot(channel, ++lastNumber);
    open.add(slot);
    channel.closeFuture().addListener(closed -> slot.remove());
    return slot;
  }

  /** Closes each connection whose timeout has passed. The port calls it periodically. */
  void closeExpired() {
    long nowNanos = clock.nanoTime();
    for (Slot slot : List.copyOf(open)) {
      if (slot.hasDeadline && nowNanos - slot.deadlineNanos >= 0) {
        slot.abort("it timed out");
      } else if (slot.hasDeadline
          && nowNanos - slot.activeNanos >= MAX_STALL_WHEN_CONTENDED.toNanos()
          && slot.isContended.getAsBoolean()) {
        slot.abort("searches need the memory of its unread reply");
      }
    }
  }

  void closeAll() {
    List.copyOf(open).forEach(slot -> slot.abort("the port is closing"));
  }

  private boolean evictFirst(Predicate<Slot> candidate) {
    Optional<Slot> first = open.stream().filter(candidate).findFirst();
    first.ifPresent(slot -> slot.abort("it was evicted"));
    return first.isPresent();
  }

  /** One connection's timeout and its share of the bounds. */
  final class Slot {
    private final Channel channel;
    private final long number;
    private boolean evictable = true;
    private boolean hasDeadline;
    private long deadlineNanos;
    private long activeNanos;
    private int unsentBytes;
    private BooleanSupplier isContended = () -> false;

    private Slot(Channel channel, long number) {
      this.channel = channel;
      this.number = number;
    }

    /** The connection's number on its port. */
    long number() {
      return number;
    }

    /** Replaces the timeout, and counts as activity. */
    void setTimeout(Duration timeout) {
      hasDeadline = true;
      activeNanos = clock.nanoTime();
      deadlineNanos = activeNanos + timeout.toNanos();
      if (open.remove(this)) {
        open.add(this);
      }
    }

    /** Stops the timeout, while the client waits for the gateway. */
    void clearTimeout() {
      hasDeadline = false;
    }

    /** A connection is not evictable while {@link RequestLimiter} bounds its request instead. */
    void setEvictable(boolean evictable) {
      this.evictable = evictable;
    }

    /**
     * Counts a reply until {@link #releaseReply}, and evicts others' unread replies to make room.
     */
    void holdReply(int bytes) {
      if (!evictable || !open.contains(this)) {
        return;
      }
      boolean evicted = true;
      while (evicted && totalUnsentBytes + bytes > limits.maxUnsentBytes()) {
        evicted = evictFirst(slot -> slot.unsentBytes > 0);
      }
      unsentBytes += bytes;
      totalUnsentBytes += bytes;
    }

    /** Until {@link #releaseReply}, the client may stall only while nobody waits for memory. */
    void holdChargedReply(BooleanSupplier isContended) {
      this.isContended = isContended;
    }

    void releaseReply() {
      isContended = () -> false;
      totalUnsentBytes -= unsentBytes;
      unsentBytes = 0;
    }

    /** Closes the connection now, and drops whatever is unsent. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
    void abort(String reason) {
      if (!open.contains(this)) {
        return;
      }
      LOG.trace("http-{} is closed: {}", number, reason);
      remove();
      // Closing from the first handler skips TLS, which would wait for the client to read.
      ChannelHandlerContext first = channel.pipeline().firstContext();
      (first == null ? channel : first).close();
    }

    private void remove() {
      open.remove(this);
      releaseReply();
    }
  }
}
