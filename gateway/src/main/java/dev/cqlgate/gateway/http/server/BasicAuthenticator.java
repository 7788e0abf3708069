package dev.cqlgate.gateway.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.session.SessionPool;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Leases a pooled session for an HTTP request. A login is needed only if Cassandra asks for one,
 * and Cassandra checks the password.
 */
final class BasicAuthenticator {
  private static final String SCHEME = "Basic ";

  private final SessionPool sessions;

  BasicAuthenticator(SessionPool sessions) {
    this.sessions = sessions;
  }

  /** Takes the Authorization header. The caller must close the lease. */
  CompletableFuture<SessionPool.Lease> authenticate(@Nullable String authorization) {
    return sessions
        .requiresLogin()
        .thenCompose(required -> required ? logIn(authorization) : sessions.acquireAnonymous());
  }

  private CompletableFuture<SessionPool.Lease> logIn(@Nullable String authorization) {
    if (authorization == null
        || !authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw HttpError.loginNeeded(
          "Log in with a Cassandra role and its password: curl -u ROLE, or dsetool -l ROLE -p PASSWORD.");
    }
    String[] pair = decode(authorization.substring(SCHEME.length()).strip()).split(":", 2);
    if (pair.length != 2) {
      throw malformed();
    }
    return sessions.acquire(pair[0], pair[1]);
  }

  private static String decode(String credentials) {
    try {
      return new String(Base64.getDecoder().decode(credentials), UTF_8);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  private static HttpError malformed() {
    return HttpError.loginNeeded("The Authorization header does not hold ROLE:PASSWORD in Base64.");
  }
}
