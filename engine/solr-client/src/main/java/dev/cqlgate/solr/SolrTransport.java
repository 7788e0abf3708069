package dev.cqlgate.solr;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.solr.common.util.NamedList;

/**
 * Connections and threads for one kind of traffic.
 *
 * <p>SolrJ encodes and decodes, but Netty carries the bytes. SolrJ's own asynchronous call blocks
 * its caller while it streams a request body and once too many requests are open, and its transport
 * would take a third of the gateway's time for a search.
 */
final class SolrTransport implements AutoCloseable {
  private final SolrOptions options;
  private final EventLoopGroup loops;
  private final ExecutorService nameLookups;
  private final Map<Route, ConnectionPool> pools = new ConcurrentHashMap<>();

  private record Route(EventLoop loop, SolrNode node) {}

  SolrTransport(String name, int threads, SolrOptions options) {
    this.options = options;
    this.loops = new NioEventLoopGroup(threads, new DefaultThreadFactory(name, true));
    this.nameLookups = Executors.newCachedThreadPool(new DefaultThreadFactory(name + "-dns", true));
  }

  /** Never blocks. The future fails with one of this package's exceptions, or with the memory's. */
  CompletableFuture<NamedList<Object>> send(
      SolrNode node,
      EncodedRequest request,
      ReplyMemory memory,
      long deadlineNanos,
      Duration timeout) {
    Route route = new Route(loops.next(), node);
    SolrExchange exchange =
        new SolrExchange(
            node, request, new ReplyBody(memory, route.loop()), deadlineNanos, timeout);
    try {
      route.loop().execute(() -> pools.computeIfAbsent(route, this::newPool).submit(exchange));
    } catch (RejectedExecutionException closed) {
      exchange.abandon();
    }
    return exchange.result();
  }

  private ConnectionPool newPool(Route route) {
    return new ConnectionPool(route.loop(), new Endpoint(route.node(), options), nameLookups);
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    nameLookups.shutdownNow();
  }
}
