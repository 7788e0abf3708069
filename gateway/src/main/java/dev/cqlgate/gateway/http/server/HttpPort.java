package dev.cqlgate.gateway.http.server;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.gateway.http.RouteRegistry;
import dev.cqlgate.gateway.net.EventLoops;
import dev.cqlgate.gateway.settings.HttpSettings;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.tls.KeyStores;
import dev.cqlgate.session.SessionPool;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;

/**
 * The gateway's HTTP server. Bind it, mount the routes, then start it.
 *
 * <p>It shares one event loop with its users' connections to Cassandra, and none with the CQL port.
 * So no HTTP request holds up the relay, and health checks do not wait behind CQL traffic.
 */
@ThreadSafe
public final class HttpPort implements RouteRegistry, AutoCloseable {
  /**
   * How many requests other than searches and updates run at a time, and so how many threads they
   * can block.
   */
  public static final int MAX_RUNNING_REQUESTS = HttpLimits.DEFAULT_MAX_RUNNING;

  static final int MAX_READ_BYTES = 16 << 10;

  private static final int MIN_READ_BYTES = 1 << 10;
  private static final long TIMEOUT_CHECK_MILLIS = 500;

  private final RouteTable routes = new RouteTable();
  private final HttpLimits limits;
  private final Clock clock;
  private final Optional<SSLContext> tls;
  private final ConnectionLimiter connections;
  private final Dispatcher dispatcher;
  private final EventLoop loop;
  private final Channel listener;
  private final InetSocketAddress address;

  @SuppressWarnings("FutureReturnValueIgnored") // The check of timeouts ends with the loop.
  HttpPort(
      HttpSettings settings,
      EventLoops loops,
      SessionPool sessions,
      Clock clock,
      HttpLimits limits,
      ByteBufAllocator allocator) {
    InetSocketAddress wanted =
        new InetSocketAddress(settings.listen().getHostString(), settings.listen().getPort());
    this.limits = limits;
    this.clock = clock;
    tls = settings.keystore().map(file -> tlsContext(file, settings));
    connections = new ConnectionLimiter(limits, clock);
    dispatcher =
        new Dispatcher(
            routes,
            new BrowserFilter(
                hostNames(settings),
                !wanted.isUnresolved() && wanted.getAddress().isLoopbackAddress(),
                new CrossOrigin(settings.readOrigins())),
            limits,
            new BasicAuthenticator(sessions));
    loop = loops.group().next();
    listener = listen(wanted, allocator);
    address = (InetSocketAddress) listener.localAddress();
    loop.scheduleWithFixedDelay(
        connections::closeExpired,
        TIMEOUT_CHECK_MILLIS,
        TIMEOUT_CHECK_MILLIS,
        TimeUnit.MILLISECONDS);
  }

  /**
   * Binds the port on {@link EventLoops#ofHttp}, but accepts no connection yet.
   *
   * @throws StartupException if the address cannot be bound, or the keystore cannot be used
   */
  public static HttpPort bind(
      HttpSettings settings, EventLoops loops, SessionPool sessions, Clock clock) {
    return new HttpPort(
        settings,
        loops,
        sessions,
        clock,
        HttpLimits.defaults(
            settings.maxUpload().intBytes(),
            settings.maxBody().intBytes(),
            Runtime.getRuntime().maxMemory()),
        ByteBufAllocator.DEFAULT);
  }

  @Override
  public void mount(String path, AccessLevel access, HttpRoute route) {
    routes.add(path, access, route);
  }

  /** Starts to accept connections. */
  public void start() {
    listener.config().setAutoRead(true);
  }

  /** The bound address, with the real port if the settings asked for port 0. */
  public InetSocketAddress address() {
    return address;
  }

  /** Closes every connection at once. The address is free once the loop is closed too. */
  @Override
  public synchronized void close() {
    if (listener.isOpen()) {
      listener.close().awaitUninterruptibly();
      loop.submit(connections::closeAll).awaitUninterruptibly();
    }
  }

  private Channel listen(InetSocketAddress wanted, ByteBufAllocator allocator) {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.AUTO_READ, false)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.ALLOCATOR, allocator)
            .childOption(
                ChannelOption.RCVBUF_ALLOCATOR,
                new AdaptiveRecvByteBufAllocator(MIN_READ_BYTES, MIN_READ_BYTES, MAX_READ_BYTES))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    accept(channel);
                  }
                })
            .bind(wanted)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new StartupException(
          "Cannot listen for HTTP on %s:%d (%s). Free the port, or choose another."
              .formatted(
                  wanted.getHostString(),
                  wanted.getPort(),
                  wanted.isUnresolved() ? "Unresolved address" : bound.cause().getMessage()),
          bound.cause());
    }
    return bound.channel();
  }

  private void accept(Channel channel) {
    tls.ifPresent(context -> channel.pipeline().addLast(tlsHandler(context)));
    ConnectionLimiter.Slot slot = connections.add(channel);
    channel
        .pipeline()
        .addLast(
            new Http2Detector(
                () -> {
                  ConnectionHandler.uninstall(channel);
                  new Http2Connection(slot, connections, dispatcher, limits, clock)
                      .install(channel);
                }));
    ConnectionHandler.install(channel, slot, dispatcher, limits, clock);
  }

  private static SslHandler tlsHandler(SSLContext context) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(false);
    // Only a client that can do nothing else gets HTTP/2.
    engine.setHandshakeApplicationProtocolSelector(
        (unused, offered) ->
            Stream.of("http/1.1", "h2").filter(offered::contains).findFirst().orElse(""));
    SslHandler handler = new SslHandler(engine);
    // The idle timeout covers the handshake.
    handler.setHandshakeTimeoutMillis(0);
    return handler;
  }

  private static SSLContext tlsContext(Path keystore, HttpSettings settings) {
    return KeyStores.context(
        Optional.of(keystore), settings.keystorePassword(), Optional.empty(), Optional.empty());
  }

  private static List<String> hostNames(HttpSettings settings) {
    List<String> names = new ArrayList<>(settings.hostNames());
    names.add(settings.listen().getHostString());
    try {
      names.add(InetAddress.getLocalHost().getHostName());
    } catch (UnknownHostException expected) {
      // No client can use a name that does not resolve.
    }
    return names;
  }
}
