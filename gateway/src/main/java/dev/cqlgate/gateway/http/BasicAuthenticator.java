package dev.cqlgate.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.session.SessionPool;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Finds the session of an HTTP request. It needs a login where Cassandra does, and Cassandra checks
 * the password.
 */
final class BasicAuthenticator {
  private static final String SCHEME = "Basic ";

  private final SessionPool sessions;

  BasicAuthenticator(SessionPool sessions) {
    this.sessions = sessions;
  }

  /** Takes the Authorization header. The lease must be closed. */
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
