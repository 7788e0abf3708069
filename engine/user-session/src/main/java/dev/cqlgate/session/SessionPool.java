package dev.cqlgate.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.session.SessionFactory.Connection;
import dev.cqlgate.types.Digests;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Shares one session among the requests that present the same credentials. A login costs a
 * connection and a bcrypt hash, which is far more than a search.
 *
 * <p>Cassandra checks a password only at login. So a session that is in use is replaced in the
 * background after {@link #REFRESH_AFTER}, and none serves new requests after {@link #MAX_AGE}.
 */
@ThreadSafe
public final class SessionPool implements AutoCloseable {
  static final Duration REFRESH_AFTER = Duration.ofSeconds(5);
  static final Duration MAX_AGE = Duration.ofSeconds(10);
  static final int MAX_SESSIONS = 256;
  private static final ByteBuffer ANONYMOUS = ByteBuffer.allocate(0);

  private final SessionFactory factory;
  private final Clock clock;
  private final Executor afterMaxAge;
  private final byte[] salt = new byte[16];

  /** By the digest of their credentials, oldest first. */
  @GuardedBy("this")
  private final Map<ByteBuffer, Entry> entries = new LinkedHashMap<>();

  /** The use of a session by one request. */
  public interface Lease extends AutoCloseable {
    UserSession session();

    @Override
    void close();
  }

  public SessionPool(SessionFactory factory, Clock clock) {
    this(
        factory,
        clock,
        CompletableFuture.delayedExecutor(
            MAX_AGE.toMillis(), TimeUnit.MILLISECONDS, Runnable::run));
  }

  SessionPool(SessionFactory factory, Clock clock, Executor afterMaxAge) {
    this.factory = factory;
    this.clock = clock;
    this.afterMaxAge = afterMaxAge;
    new SecureRandom().nextBytes(salt);
  }

  /** See {@link SessionFactory#requiresLogin}. */
  public CompletableFuture<Boolean> requiresLogin() {
    return factory.requiresLogin();
  }

  /** Fails as {@link SessionFactory#logIn} does. */
  public CompletableFuture<Lease> acquire(String user, String password) {
    return acquire(digest(user, password), () -> factory.logIn(user, password));
  }

  /** For a cluster that needs no login. */
  public CompletableFuture<Lease> acquireAnonymous() {
    return acquire(ANONYMOUS, () -> completedFuture(factory.anonymous()));
  }

  /** Closes each session once its last lease ends. */
  @Override
  public synchronized void close() {
    entries.values().forEach(Entry::release);
    entries.clear();
  }

  private synchronized CompletableFuture<Lease> acquire(
      ByteBuffer key, Supplier<CompletableFuture<Connection>> open) {
    Entry entry = entries.get(key);
    if (entry == null || !entry.isUsable()) {
      Entry opened = new Entry(open.get());
      CompletableFuture<Lease> lease = opened.lease();
      add(key, opened);
      return lease;
    }
    CompletableFuture<Lease> lease = entry.lease();
    if (entry.isOlderThan(REFRESH_AFTER) && !entry.refreshing.getAndSet(true)) {
      refresh(key, entry, new Entry(open.get()));
    }
    return lease;
  }

  /**
   * An outage leaves the old session in use until it expires. A refused password ends it at once.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are handled.
  private void refresh(ByteBuffer key, Entry old, Entry next) {
    next.connection.whenComplete(
        (opened, failure) -> {
          if (failure == null) {
            replace(key, old, next);
          } else if (RequestException.hasKind(failure, ErrorKind.UNAUTHENTICATED)) {
            remove(key, old);
          }
        });
  }

  private synchronized void replace(ByteBuffer key, Entry old, Entry next) {
    if (old.equals(entries.get(key))) {
      add(key, next);
    } else {
      next.release();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The leases report the failure.
  private synchronized void add(ByteBuffer key, Entry entry) {
    Optional.ofNullable(entries.remove(key)).ifPresent(Entry::release);
    entries.put(key, entry);
    entry.connection.whenComplete(
        (opened, failure) -> {
          if (failure != null) {
            remove(key, entry);
          } else {
            evictBeyondLimit();
            afterMaxAge.execute(() -> remove(key, entry));
          }
        });
  }

  private synchronized void evictBeyondLimit() {
    for (Iterator<Entry> oldest = entries.values().iterator(); entries.size() > MAX_SESSIONS; ) {
      oldest.next().release();
      oldest.remove();
    }
  }

  private synchronized void remove(ByteBuffer key, Entry entry) {
    if (entries.remove(key, entry)) {
      entry.release();
    }
  }

  /** The pool keeps no password. The length prefix keeps the two parts apart. */
  private ByteBuffer digest(String user, String password) {
    MessageDigest digest = Digests.sha256();
    digest.update(salt);
    return ByteBuffer.wrap(digest.digest((user.length() + ":" + user + password).getBytes(UTF_8)));
  }

  /** One session, which closes when the pool and every lease have released it. */
  private final class Entry {
    final CompletableFuture<Connection> connection;
    final AtomicBoolean refreshing = new AtomicBoolean();
    private final long openedNanos = clock.nanoTime();
    private final AtomicInteger references = new AtomicInteger(1);

    Entry(CompletableFuture<Connection> connection) {
      this.connection = connection;
    }

    boolean isOlderThan(Duration age) {
      return clock.nanoTime() - openedNanos >= age.toNanos();
    }

    boolean isUsable() {
      return !isOlderThan(MAX_AGE)
          && (!connection.isDone()
              || (!connection.isCompletedExceptionally() && connection.join().isOpen()));
    }

    CompletableFuture<Lease> lease() {
      references.incrementAndGet();
      AtomicBoolean closed = new AtomicBoolean();
      return connection.thenApply(
          opened ->
              new Lease() {
                @Override
                public UserSession session() {
                  return opened.session();
                }

                @Override
                public void close() {
                  if (!closed.getAndSet(true)) {
                    release();
                  }
                }
              });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A login that failed has nothing to close.
    void release() {
      if (references.decrementAndGet() == 0) {
        connection.thenAccept(Connection::close);
      }
    }
  }
}
