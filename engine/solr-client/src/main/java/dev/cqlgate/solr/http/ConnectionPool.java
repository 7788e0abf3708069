package dev.cqlgate.solr.http;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.timeout.IdleStateHandler;
import java.net.InetSocketAddress;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * One event loop's connections to one node, and the requests that wait for them. Only that loop may
 * call it. It replaces Netty's own pool, which cannot remove a request from its queue at the
 * request's deadline.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every outcome reaches an exchange.
final class ConnectionPool {
  static final int MAX_WAITING = 4096;

  private final EventLoop loop;
  private final NettyEndpoint endpoint;
  private final Executor nameLookups;
  private final Deque<HttpConnection> idle = new ArrayDeque<>();
  private final Deque<TransportExchange> waiting = new ArrayDeque<>();
  private int openConnections;

  ConnectionPool(EventLoop loop, NettyEndpoint endpoint, Executor nameLookups) {
    this.loop = loop;
    this.endpoint = endpoint;
    this.nameLookups = nameLookups;
  }

  void submit(TransportExchange exchange) {
    if (waiting.size() == MAX_WAITING) {
      exchange.fail(new RejectedExecutionException());
      return;
    }
    Future<?> timer =
        loop.schedule(() -> expire(exchange), exchange.nanosLeft(), TimeUnit.NANOSECONDS);
    exchange.result().whenComplete((reply, failure) -> timer.cancel(false));
    waiting.add(exchange);
    dispatch();
  }

  private void expire(TransportExchange exchange) {
    waiting.remove(exchange);
    exchange.fail(new TimeoutException());
  }

  private void dispatch() {
    while (!waiting.isEmpty()) {
      if (loop.isShuttingDown()) {
        waiting.remove().abandon();
      } else if (!idle.isEmpty()) {
        // Taking the most recently used connection lets the spare ones time out.
        idle.removeLast().send(waiting.remove());
      } else if (openConnections < HttpTransport.MAX_CONNECTIONS) {
        openConnections++;
        connectFor(waiting.remove());
      } else {
        return;
      }
    }
  }

  private void connectFor(TransportExchange first) {
    CompletableFuture.supplyAsync(endpoint::resolve, nameLookups)
        .thenAcceptAsync(address -> connect(address, first), loop)
        .exceptionally(
            failure -> {
              first.fail(failure);
              loop.execute(this::freeSlot);
              return null;
            });
  }

  private void connect(InetSocketAddress address, TransportExchange first) {
    if (loop.isShuttingDown()) {
      first.abandon();
      freeSlot();
      return;
    }
    ChannelFuture connecting =
        new Bootstrap()
            .group(loop)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, HttpTransport.CONNECT_TIMEOUT_MILLIS)
            // Solr may refuse a request before it has read it all, and its reply says why.
            .option(ChannelOption.AUTO_CLOSE, false)
            .handler(
                new IdleStateHandler(
                    HttpTransport.IDLE_TIMEOUT.toSeconds(), 0, 0, TimeUnit.SECONDS))
            .connect(address);
    connecting.addListener(
        done -> {
          if (done.isSuccess()) {
            initialize(connecting.channel(), first);
          } else {
            first.fail(done.cause());
            freeSlot();
          }
        });
  }

  private void initialize(Channel channel, TransportExchange first) {
    HttpConnection connection = new HttpConnection(channel, endpoint, this::reuse);
    channel.closeFuture().addListener(closed -> remove(connection));
    try {
      endpoint.newTlsHandler().ifPresent(channel.pipeline()::addLast);
      channel.pipeline().addLast(new HttpClientCodec(), connection);
      connection.send(first);
    } catch (NoSuchAlgorithmException noDefaultTls) {
      first.fail(noDefaultTls);
      channel.close();
    }
  }

  private void reuse(HttpConnection connection) {
    idle.add(connection);
    dispatch();
  }

  private void remove(HttpConnection connection) {
    idle.remove(connection);
    freeSlot();
  }

  private void freeSlot() {
    openConnections--;
    dispatch();
  }
}
