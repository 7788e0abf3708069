package dev.cqlgate.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SessionPoolTest {
  private final List<FakeConnection> opened = new ArrayList<>();
  private final List<CompletableFuture<SessionFactory.Connection>> logins = new ArrayList<>();
  private final List<Runnable> timers = new ArrayList<>();
  private final ManualClock clock = new ManualClock();
  private final SessionPool pool =
      new SessionPool(
          new SessionFactory() {
            @Override
            public CompletableFuture<Boolean> requiresLogin() {
              return completedFuture(true);
            }

            @Override
            public CompletableFuture<Connection> logIn(String user, String password) {
              logins.add(new CompletableFuture<>());
              return logins.get(logins.size() - 1);
            }

            @Override
            public Connection anonymous() {
              return new FakeConnection();
            }
          },
          clock,
          timers::add);

  private final class FakeConnection implements SessionFactory.Connection {
    boolean open = true;

    FakeConnection() {
      opened.add(this);
    }

    @Override
    public UserSession session() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean isOpen() {
      return open;
    }

    @Override
    public void close() {
      open = false;
    }
  }

  @Test
  void sixtyRequestsAtOnceShareOneLogin() {
    List<CompletableFuture<SessionPool.Lease>> leases =
        Stream.generate(() -> pool.acquire("app", "secret")).limit(60).toList();
    acceptLastLogin();
    leases.forEach(lease -> lease.join().close());
    assertThat(pool.acquire("app", "secret")).isCompleted();
    assertThat(logins).hasSize(1);
    assertThat(opened.get(0).open).isTrue();
  }

  @Test
  void otherCredentialsNeverGetAnOpenSession() {
    logIn("app").close();
    assertThat(List.of(pool.acquire("app", "guess"), pool.acquire("apps", "ecret")))
        .noneMatch(CompletableFuture::isDone);
  }

  @Test
  void aFailedLoginIsNotRemembered() {
    CompletableFuture<SessionPool.Lease> lease = pool.acquire("app", "secret");
    failLastLogin(ErrorKind.UNAUTHENTICATED);
    assertThat(lease).isCompletedExceptionally();
    logIn("app").close();
    assertThat(logins).hasSize(2);
  }

  @Test
  void aSessionInUseIsReplacedWithoutAWaitAndClosesAfterItsLastLease() {
    SessionPool.Lease slow = logIn("app");
    clock.advance(SessionPool.REFRESH_AFTER);
    pool.acquire("app", "secret").getNow(null).close();
    pool.acquire("app", "secret").getNow(null).close();
    acceptLastLogin();
    assertThat(logins).hasSize(2);
    assertThat(opened).extracting(FakeConnection::isOpen).containsExactly(true, true);

    slow.close();
    assertThat(opened).extracting(FakeConnection::isOpen).containsExactly(false, true);
  }

  @Test
  void aChangedPasswordEndsTheSessionAtItsRefresh() {
    refreshFailsWith(ErrorKind.UNAUTHENTICATED);
    assertThat(opened.get(0).open).isFalse();
    assertThat(pool.acquire("app", "secret")).isNotDone();
  }

  @Test
  void anOutageLeavesTheSessionUntilItExpires() {
    refreshFailsWith(ErrorKind.UNAVAILABLE);
    assertThat(pool.acquire("app", "secret")).isCompleted();
    clock.advance(SessionPool.MAX_AGE.minus(SessionPool.REFRESH_AFTER));
    assertThat(pool.acquire("app", "secret")).isNotDone();
  }

  @Test
  void aLostConnectionIsReplaced() {
    pool.acquireAnonymous().join().close();
    opened.get(0).close();
    pool.acquireAnonymous().join().close();
    assertThat(opened).extracting(FakeConnection::isOpen).containsExactly(false, true);
  }

  @Test
  void idleSessionsAreBoundedAndThenClosed() {
    IntStream.range(0, 2 * SessionPool.MAX_SESSIONS).forEach(user -> logIn("user" + user).close());
    assertThat(opened).filteredOn(FakeConnection::isOpen).hasSize(SessionPool.MAX_SESSIONS);
    timers.forEach(Runnable::run);
    assertThat(opened).noneMatch(FakeConnection::isOpen);
  }

  private void refreshFailsWith(ErrorKind kind) {
    logIn("app").close();
    clock.advance(SessionPool.REFRESH_AFTER);
    pool.acquire("app", "secret").getNow(null).close();
    failLastLogin(kind);
  }

  private SessionPool.Lease logIn(String user) {
    CompletableFuture<SessionPool.Lease> lease = pool.acquire(user, "secret");
    acceptLastLogin();
    return lease.getNow(null);
  }

  private void acceptLastLogin() {
    logins.get(logins.size() - 1).complete(new FakeConnection());
  }

  private void failLastLogin(ErrorKind kind) {
    logins.get(logins.size() - 1).completeExceptionally(new RequestException(kind, "refused"));
  }
}
