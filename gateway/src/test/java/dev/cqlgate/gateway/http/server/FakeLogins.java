package dev.cqlgate.gateway.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.SessionFactory;
import dev.cqlgate.session.StatementMetadata;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** Accepts any role with the password "secret", and counts the sessions that are open. */
final class FakeLogins implements SessionFactory {
  static final String HEADER = header("ann", "secret");

  final AtomicInteger logins = new AtomicInteger();
  final AtomicInteger open = new AtomicInteger();
  final CompletableFuture<Void> firstLoginStarted = new CompletableFuture<>();
  volatile boolean required = true;

  /** Logins end when this completes. */
  volatile CompletableFuture<Void> gate = completedFuture(null);

  static String header(String role, String password) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString((role + ":" + password).getBytes(UTF_8));
  }

  @Override
  public CompletableFuture<Boolean> requiresLogin() {
    return completedFuture(required);
  }

  @Override
  public CompletableFuture<Connection> logIn(String user, String password) {
    logins.incrementAndGet();
    firstLoginStarted.complete(null);
    return gate.thenApply(
        opened -> {
          if (!password.equals("secret")) {
            throw new RequestException(ErrorKind.UNAUTHENTICATED, "Wrong password");
          }
          return new Session(user);
        });
  }

  @Override
  public Connection anonymous() {
    return new Session(null);
  }

  private final class Session implements Connection, UserSession {
    private final String role;

    Session(String role) {
      this.role = role;
      open.incrementAndGet();
    }

    @Override
    public UserSession session() {
      return this;
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {
      open.decrementAndGet();
    }

    @Override
    public Executor executor() {
      return Runnable::run;
    }

    @Override
    public String role() {
      return role;
    }

    @Override
    public boolean loggedIn() {
      return role != null;
    }

    @Override
    public int metadataVersion() {
      return 4;
    }

    @Override
    public CompletableFuture<StatementMetadata> describe(String cql) {
      throw new UnsupportedOperationException();
    }

    @Override
    public CompletableFuture<QueryResult> queryOnce(Query query) {
      throw new UnsupportedOperationException();
    }

    @Override
    public CompletableFuture<QueryResult> query(Query query) {
      throw new UnsupportedOperationException();
    }

    @Override
    public CompletableFuture<QueryResult> writeUnjournalled(
        String cql, BoundValues values, ConsistencyLevel consistency) {
      throw new UnsupportedOperationException();
    }
  }
}
