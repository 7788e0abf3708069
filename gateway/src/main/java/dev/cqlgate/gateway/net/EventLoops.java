package dev.cqlgate.gateway.net;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioEventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.ServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The threads of a port. */
public final class EventLoops implements AutoCloseable {
  private final EventLoopGroup group;

  private EventLoops(EventLoopGroup group) {
    this.group = group;
  }

  /**
   * Uses epoll where the platform has it, else the JDK's selector. Zero threads means one for every
   * two cores, which leaves room for indexing.
   */
  public static EventLoops ofRelay(int threads) {
    int count = threads > 0 ? threads : Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    ThreadFactory factory = new DefaultThreadFactory("cqlgate-relay");
    return new EventLoops(
        Epoll.isAvailable()
            ? new EpollEventLoopGroup(count, factory)
            : new NioEventLoopGroup(count, factory));
  }

  /**
   * One loop on the JDK's selector. Netty's epoll transport reads all that a client has sent once
   * that client shuts down its output, whether or not reading is paused.
   */
  public static EventLoops ofHttp() {
    return new EventLoops(new NioEventLoopGroup(1, new DefaultThreadFactory("cqlgate-http")));
  }

  public EventLoopGroup group() {
    return group;
  }

  /** For the relay's loops. */
  public static Class<? extends ServerSocketChannel> serverChannel() {
    return Epoll.isAvailable() ? EpollServerSocketChannel.class : NioServerSocketChannel.class;
  }

  public static Class<? extends SocketChannel> socketChannel(EventLoop loop) {
    return loop instanceof NioEventLoop ? NioSocketChannel.class : EpollSocketChannel.class;
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
