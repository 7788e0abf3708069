package dev.cqlgate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.pool.AbstractChannelPoolHandler;
import io.netty.channel.pool.FixedChannelPool;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.AttributeKey;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.channels.ClosedChannelException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;

/** Calls {@code /select} over HTTP/1.1 on one event loop, and decodes the javabin of each reply. */
final class SelectClient implements AutoCloseable {
  private static final int MAX_REPLY_BYTES = 1 << 20;
  private static final AttributeKey<CompletableFuture<NamedList<?>>> REPLY =
      AttributeKey.valueOf("reply");

  private final EventLoopGroup loop = new NioEventLoopGroup(1);
  private final FixedChannelPool pool;
  private final String path;

  SelectClient(int port, String core, int connections) {
    path = "/solr/" + core + "/select?wt=javabin&q=";
    pool =
        new FixedChannelPool(
            new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .remoteAddress("127.0.0.1", port),
            new AbstractChannelPoolHandler() {
              @Override
              public void channelCreated(Channel channel) {
                channel
                    .pipeline()
                    .addLast(
                        new HttpClientCodec(),
                        new HttpObjectAggregator(MAX_REPLY_BYTES),
                        new ReplyReader());
              }
            },
            connections);
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // A failure closes the channel, and fails the reply.
  CompletableFuture<NamedList<?>> select(String query) {
    CompletableFuture<NamedList<?>> reply = new CompletableFuture<>();
    HttpRequest request =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1, HttpMethod.GET, path + URLEncoder.encode(query, UTF_8));
    request.headers().set("Host", "127.0.0.1");
    Future<Channel> acquired = pool.acquire();
    acquired.addListener(
        done -> {
          if (done.isSuccess()) {
            acquired.getNow().attr(REPLY).set(reply);
            acquired.getNow().writeAndFlush(request);
          } else {
            reply.completeExceptionally(done.cause());
          }
        });
    return reply;
  }

  @Override
  public void close() {
    pool.close();
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }

  private final class ReplyReader extends SimpleChannelInboundHandler<FullHttpResponse> {
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The pool replaces a channel that it loses.
    protected void channelRead0(ChannelHandlerContext ctx, FullHttpResponse response)
        throws IOException {
      Checks.expect("The status", 200, response.status().code());
      // Texts stay bytes until they are read, as the cells of the driver's rows do.
      try (JavaBinCodec codec = new JavaBinCodec().setReadStringAsCharSeq(true)) {
        NamedList<?> content =
            (NamedList<?>) codec.unmarshal(ByteBufUtil.getBytes(response.content()));
        CompletableFuture<NamedList<?>> reply = ctx.channel().attr(REPLY).get();
        pool.release(ctx.channel());
        reply.complete(content);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
      exceptionCaught(ctx, new ClosedChannelException());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable failure) {
      Optional.ofNullable(ctx.channel().attr(REPLY).get())
          .ifPresent(reply -> reply.completeExceptionally(failure));
    }
  }
}
