package dev.cqlgate.solr.http;

import com.google.errorprone.annotations.ThreadSafe;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.net.ssl.SSLContext;

/**
 * Pooled HTTP/1.1 connections on Netty's event loops. Unlike SolrJ's clients, it holds no thread
 * while a request is being sent or its reply is being read.
 */
@ThreadSafe
public final class NettyTransport implements HttpTransport {
  private final Optional<SSLContext> tls;
  private final EventLoopGroup loops;
  private final ExecutorService nameLookups;
  private final Map<PoolKey, ConnectionPool> pools = new ConcurrentHashMap<>();

  private record PoolKey(EventLoop loop, Endpoint endpoint) {}

  /**
   * Has an event loop for every four processors.
   *
   * @param name the prefix of its threads' names
   * @param tls the keys and trust for encrypted connections; the JVM's own when empty
   */
  public NettyTransport(String name, Optional<SSLContext> tls) {
    this(name, tls, Math.max(1, Runtime.getRuntime().availableProcessors() / 4));
  }

  /** Has the given number of event loops. */
  public NettyTransport(String name, Optional<SSLContext> tls, int threads) {
    this.tls = tls;
    this.loops = new NioEventLoopGroup(threads, new DefaultThreadFactory(name, true));
    this.nameLookups = Executors.newCachedThreadPool(new DefaultThreadFactory(name + "-dns", true));
  }

  @Override
  public <E extends TransportExchange> E send(
      Endpoint endpoint, Function<Executor, E> newExchange) {
    PoolKey key = new PoolKey(loops.next(), endpoint);
    E exchange = newExchange.apply(key.loop());
    try {
      key.loop().execute(() -> pools.computeIfAbsent(key, this::newPool).submit(exchange));
    } catch (RejectedExecutionException closed) {
      exchange.abandon();
    }
    return exchange;
  }

  private ConnectionPool newPool(PoolKey key) {
    return new ConnectionPool(key.loop(), new NettyEndpoint(key.endpoint(), tls), nameLookups);
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    nameLookups.shutdownNow();
  }
}
