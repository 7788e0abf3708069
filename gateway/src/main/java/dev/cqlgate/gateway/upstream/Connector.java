package dev.cqlgate.gateway.upstream;

import dev.cqlgate.gateway.net.EventLoops;
import dev.cqlgate.protocol.CqlError;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;

/** Opens a socket to the first Cassandra node that accepts one. */
@SuppressWarnings("FutureReturnValueIgnored") // listeners complete the one future that matters
final class Connector {
  /** Drivers give a new connection five seconds, which must allow for a second node. */
  private static final int CONNECT_TIMEOUT_MILLIS = 2000;

  private final CassandraNodes nodes;

  Connector(CassandraNodes nodes) {
    this.nodes = nodes;
  }

  /** Completes on the event loop; fails with a {@link CqlError}. */
  CompletableFuture<Channel> connect(EventLoop loop) {
    CompletableFuture<Channel> result = new CompletableFuture<>();
    tryNext(loop, nodes.candidates().iterator(), "no node is known", result);
    return result;
  }

  private void tryNext(
      EventLoop loop,
      Iterator<InetSocketAddress> candidates,
      String lastFailure,
      CompletableFuture<Channel> result) {
    if (!candidates.hasNext()) {
      result.completeExceptionally(
          CqlError.server("The gateway cannot reach Cassandra (" + lastFailure + "); try again"));
      return;
    }
    ChannelFuture attempt = connect(loop, candidates.next());
    attempt.addListener(
        done -> {
          if (done.isSuccess()) {
            result.complete(attempt.channel());
          } else {
            tryNext(loop, candidates, String.valueOf(done.cause().getMessage()), result);
          }
        });
  }

  private ChannelFuture connect(EventLoop loop, InetSocketAddress node) {
    return new Bootstrap()
        .group(loop)
        .channel(EventLoops.socketChannel(loop))
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
        .option(ChannelOption.TCP_NODELAY, true)
        .option(ChannelOption.SO_KEEPALIVE, true)
        .handler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel channel) {
                nodes
                    .newTlsEngine(node)
                    .ifPresent(engine -> channel.pipeline().addLast(new SslHandler(engine)));
              }
            })
        .connect(node);
  }
}
