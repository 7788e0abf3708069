package dev.cqlgate.gateway.http.server;

import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.session.UserSession;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaderNames;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One request and its reply, as {@link Dispatcher} sees them. Confined to the event loop. */
final class HttpExchange {
  private final RequestId id;
  private final RequestHead head;
  private final RequestBody body;
  private final ReplyWriter writer;
  private final ConnectionLimiter.Slot slot;
  private final Channel channel;

  HttpExchange(
      RequestId id,
      RequestHead head,
      RequestBody body,
      ReplyWriter writer,
      ConnectionLimiter.Slot slot,
      Channel channel) {
    this.id = id;
    this.head = head;
    this.body = body;
    this.writer = writer;
    this.slot = slot;
    this.channel = channel;
  }

  RequestId id() {
    return id;
  }

  RequestHead head() {
    return head;
  }

  /** The event loop. Any thread may ask for it. It rejects tasks once the port has closed. */
  Executor loop() {
    return channel.eventLoop();
  }

  boolean isConnected() {
    return channel.isActive();
  }

  /** Sets whether the connection may be closed to make room for another. */
  void setEvictable(boolean evictable) {
    slot.setEvictable(evictable);
  }

  /** Reads the body, and makes the call for a route that needs a login. */
  CompletableFuture<HttpCall> readCall(UserSession session, RequestPool pool) {
    return body.read(pool).thenApply(bytes -> call(bytes, session));
  }

  /** Returns the room that the body took in its pool. */
  void releaseBody() {
    body.release();
  }

  /** Drops the body, and makes the call for an open route. */
  CompletableFuture<HttpCall> readOpenCall() {
    return body.discard().thenApply(start -> call(new byte[0], null));
  }

  /** Drops all but the start of the body, and makes the call for {@link HttpRoute#errorReply}. */
  CompletableFuture<HttpCall> readRefusedCall() {
    return body.discard().thenApply(start -> call(start, null));
  }

  /**
   * Sends the reply, after dropping what is left of the request's body. Many clients read nothing
   * until they have sent it all, and would miss an earlier reply. The request timeout ends an
   * endless body.
   *
   * @return completes when the reply is sent or the connection is closed, and never fails
   */
  CompletableFuture<Void> send(HttpReply reply) {
    return body.discard()
        .thenCompose(ended -> writer.write(reply))
        .handle(
            (sent, closed) -> {
              if (reply.body() instanceof HttpReply.ChargedBody charged) {
                charged.release().run();
              }
              return null;
            });
  }

  private HttpCall call(byte[] bytes, @Nullable UserSession session) {
    return new HttpCall(
        id,
        head.method(),
        head.path(),
        head.query(),
        head.headers().get(HttpHeaderNames.CONTENT_TYPE),
        bytes,
        session);
  }
}
