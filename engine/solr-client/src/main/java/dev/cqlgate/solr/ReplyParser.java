package dev.cqlgate.solr;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.io.EOFException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * Reads Solr's replies, and classifies each failure as a refusal of the request or as an outage.
 */
final class ReplyParser {

  /** Causes behind a status 500 which mean that a replica is away, closing or out of disk. */
  private static final Pattern OUTAGE =
      Pattern.compile(
          "(java\\.io\\.|java\\.net\\.|java\\.nio\\.|org\\.eclipse\\.jetty\\.|org\\.apache\\.zookeeper\\.).*"
              + "|.*\\.(Timeout|SolrServer|AlreadyClosed|CoreIsClosed|SolrCoreInitialization)"
              + "Exception");

  /** One node's error, as the node that coordinated the request relays it. */
  private static final Pattern CORE_ERROR =
      Pattern.compile(
          "Error (?:from server at|CREATEing SolrCore) \\S+ (?:.*Caused by: )?(.*)",
          Pattern.DOTALL);

  private static final String NOT_JAVABIN = "Expected mime type";

  /** How a coordinator's message ends when it cannot decode a shard's reply. */
  private static final String BROKEN_SHARD_REPLY = ": parsing error";

  private ReplyParser() {}

  /** The content of a successful reply; any other is thrown as one of this package's exceptions. */
  static NamedList<Object> read(URI node, int status, @Nullable NamedList<Object> content) {
    if (content != null && content.get("failure") != null) {
      throw coreFailure(content);
    }
    if (status == 200 && content != null && content.get("error") == null) {
      return content;
    }
    // A coordinator answers with the status of the shard that failed. That is 200 if the shard had
    // begun its reply.
    throw failure("Solr at " + node, status == 200 ? 500 : status, content);
  }

  private static RuntimeException failure(
      String solr, int status, @Nullable NamedList<Object> content) {
    String message = content == null ? null : errorMessage(content);
    String detail = message == null ? "HTTP status " + status : message;
    if (status == 500 && (content == null || detail.endsWith(BROKEN_SHARD_REPLY))) {
      return new SolrUnavailableException(
          Reason.BROKEN_REPLY,
          solr + " sent a reply that is cut short or is not javabin. Its log has the cause.");
    }
    return switch (status) {
      case 401, 403 ->
          new SolrUnavailableException(
              Reason.LOGIN_REFUSED,
              solr + " refused the gateway (" + detail + "). Check its Solr user and password.");
      // Solr hands a POST for an unknown collection to its static pages, which answer 405.
      case 404, 405 ->
          new SolrUnavailableException(
              Reason.NOT_FOUND, solr + " does not have the collection (" + detail + ").");
      case 429 -> new SolrUnavailableException(Reason.OVERLOADED, solr + " is overloaded.");
      default ->
          content == null || status > 500 || (status == 500 && isOutage(content))
              ? new SolrUnavailableException(Reason.NOT_READY, solr + " cannot serve: " + detail)
              : new SolrRefusedException(status, detail);
    };
  }

  /** The Collections API lists failures by node, and may do so with status 200. */
  private static RuntimeException coreFailure(NamedList<Object> content) {
    Object failure = content.get("failure");
    Object ofNode =
        failure instanceof NamedList<?> byNode && byNode.size() > 0
            ? byNode.iterator().next().getValue()
            : failure;
    // The status of a task wraps each node's message once more.
    String message =
        String.valueOf(ofNode instanceof NamedList<?> task ? task.get("response") : ofNode);
    Matcher remote = CORE_ERROR.matcher(message);
    return remote.find()
        ? new SolrRefusedException(400, remote.group(1))
        : new SolrUnavailableException(Reason.NOT_READY, "A Solr node cannot serve: " + message);
  }

  /** The exception for a request that got no reply. */
  static SolrUnavailableException noReply(URI node, Throwable failure, Duration timeout) {
    String solr = "Solr at " + node;
    if (failure instanceof TimeoutException) {
      return new SolrUnavailableException(
          Reason.TIMED_OUT, solr + " did not answer within " + timeout.toMillis() + " ms.");
    }
    if (failure instanceof RejectedExecutionException) {
      return new SolrUnavailableException(
          Reason.OVERLOADED, solr + " has too many requests waiting.");
    }
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String cause =
        root instanceof EOFException
            ? "the connection was closed"
            : Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    return new SolrUnavailableException(
        Reason.UNREACHABLE, solr + " is unreachable: " + cause.lines().findFirst().orElse(""));
  }

  /** Solr 10 keeps a shard's own error among the details of its coordinator's. */
  private static Map<String, Object> firstError(Map<String, Object> error) {
    return error.get("details") instanceof List<?> details
            && !details.isEmpty()
            && map(details.get(0)).containsKey("remoteError")
        ? firstError(map(map(details.get(0)).get("remoteError")))
        : error;
  }

  private static @Nullable String errorMessage(NamedList<Object> content) {
    Map<String, Object> error = firstError(map(content.get("error")));
    if (error.get("msg") instanceof String message) {
      // A node replies with an HTML page to a request for a core that it lacks.
      return message.contains(NOT_JAVABIN) ? "a node does not have a shard's core" : message;
    }
    return error.get("trace") instanceof String trace
        ? trace.lines().findFirst().orElse(null)
        : (String) error.get("errorClass");
  }

  private static boolean isOutage(NamedList<Object> content) {
    Map<String, Object> error = firstError(map(content.get("error")));
    // An exception that Solr did not wrap has its class at the start of its trace, or beside it in
    // Solr 10.
    Object rootCause =
        map(error.get("metadata"))
            .getOrDefault(
                "root-error-class",
                error.getOrDefault(
                    "errorClass", String.valueOf(error.get("trace")).split("[:\\s]", 2)[0]));
    return OUTAGE.matcher(rootCause.toString()).matches()
        || String.valueOf(error.get("msg")).contains(NOT_JAVABIN);
  }

  /**
   * Reads a part of a reply as a map. Solr may send a map or a named list, or omit an empty one.
   */
  static Map<String, Object> map(@Nullable Object node) {
    Map<String, Object> entries = new HashMap<>();
    if (node instanceof Map<?, ?> map) {
      map.forEach((name, value) -> entries.put(name.toString(), value));
    } else if (node instanceof NamedList<?> list) {
      list.forEach((String name, Object value) -> entries.put(name, value));
    }
    return entries;
  }
}
