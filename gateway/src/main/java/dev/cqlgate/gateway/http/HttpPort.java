package dev.cqlgate.gateway.http;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.gateway.settings.HttpSettings;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.tls.KeyStores;
import dev.cqlgate.session.SessionPool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;

/** The gateway's HTTP server. Bind it, mount the routes, then start it. */
public final class HttpPort implements AutoCloseable {
  /** The JDK's server gives a thread to each request from its first byte, however slow the rest. */
  private static final int CONNECTIONS = 1000;

  static {
    // The JDK's server takes its limits from properties alone. An operator's own values win.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties()
        .putIfAbsent("jdk.httpserver.maxConnections", String.valueOf(CONNECTIONS));
  }

  private final HttpServer server;
  private final Dispatcher dispatcher;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          0, CONNECTIONS, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), new DaemonThreads("http"));
  private boolean started;

  private HttpPort(HttpServer server, Dispatcher dispatcher) {
    this.server = server;
    this.dispatcher = dispatcher;

    server.setExecutor(threads);
    server.createContext("/", dispatcher);
  }

  /**
   * Takes the port, but answers nothing yet.
   *
   * @throws StartupException if the port cannot be had
   */
  public static HttpPort bind(HttpSettings settings, SessionPool sessions) {
    InetSocketAddress address =
        new InetSocketAddress(settings.listen().getHostString(), settings.listen().getPort());
    HttpServer server;
    try {
      server = create(address, settings.keystore().map(file -> tls(file, settings)));
    } catch (IOException e) {
      throw new StartupException(
          "Cannot listen for HTTP on %s:%d (%s). Free the port, or choose another."
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
    BrowserFilter browserRule =
        new BrowserFilter(hostNames(settings), address.getAddress().isLoopbackAddress());
    return new HttpPort(
        server,
        new Dispatcher(
            browserRule, new BasicAuthenticator(sessions), settings.maxUpload().intBytes()));
  }

  /** Serves a path. One that ends in a slash, but for {@code /} itself, takes all below it too. */
  public void mount(String path, AccessLevel exposure, HttpRoute route) {
    dispatcher.mount(path, exposure, route);
  }

  public synchronized void start() {
    if (!started) {
      started = true;
      server.start();
    }
  }

  /** The address in use, with the real port where 0 was asked for. */
  public InetSocketAddress address() {
    return server.getAddress();
  }

  @Override
  public synchronized void close() {
    // The JDK's server gives its port back only from its running thread.
    start();
    server.stop(0);
    threads.shutdownNow();
  }

  private static HttpServer create(InetSocketAddress address, Optional<SSLContext> tls)
      throws IOException {
    if (tls.isEmpty()) {
      return HttpServer.create(address, 0);
    }
    HttpsServer server = HttpsServer.create(address, 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls.get()));
    return server;
  }

  private static SSLContext tls(Path keystore, HttpSettings settings) {
    return KeyStores.context(
        Optional.of(keystore), settings.keystorePassword(), Optional.empty(), Optional.empty());
  }

  private static List<String> hostNames(HttpSettings settings) {
    List<String> names = new ArrayList<>(settings.hostNames());
    names.add(settings.listen().getHostString());
    try {
      names.add(InetAddress.getLocalHost().getHostName());
    } catch (UnknownHostException expected) {
      // A name that does not resolve is one that no client uses.
    }
    return names;
  }
}
