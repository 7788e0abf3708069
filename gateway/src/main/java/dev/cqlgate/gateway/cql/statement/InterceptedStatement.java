package dev.cqlgate.gateway.cql.statement;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.session.RequestException;

/**
 * A statement that the gateway takes part in. One instance may serve many requests on many
 * connections at once, until the index definitions change.
 *
 * <p>Its methods are called on the client's event loop. They may throw or fail with a {@link
 * RequestException}, and their futures may complete on any thread.
 */
@ThreadSafe
public sealed interface InterceptedStatement permits LocalStatement, WrappedStatement {}
