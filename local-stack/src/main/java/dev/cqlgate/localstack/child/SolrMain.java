package dev.cqlgate.localstack.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import javax.servlet.DispatcherType;
import org.apache.solr.common.cloud.Replica;
import org.apache.solr.core.CoreContainer;
import org.apache.solr.servlet.CoreContainerProvider;
import org.apache.solr.servlet.SolrDispatchFilter;
import org.eclipse.jetty.alpn.server.ALPNServerConnectionFactory;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.http2.server.HTTP2ServerConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.servlet.FilterHolder;
import org.eclipse.jetty.servlet.ServletContextHandler;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * Serves stock Solr from Jetty, as Solr's own start script does, configured by system properties.
 */
public final class SolrMain {
  // The next two are the values in Solr's own jetty.xml.
  private static final int MAX_THREADS = 10_000;
  private static final Duration IDLE_TIMEOUT = Duration.ofMinutes(2);
  private static final Duration RECOVERY_TIMEOUT = Duration.ofSeconds(60);

  private SolrMain() {}

  public static void main(String[] arguments) throws Exception {
    Integer zooKeeperPort = Integer.getInteger("localstack.zookeeper.port");
    if (zooKeeperPort != null) {
      EmbeddedZooKeeper zooKeeper =
          EmbeddedZooKeeper.start(
              Path.of(System.getProperty("solr.install.dir"), "zookeeper"), zooKeeperPort);
      String security = System.getProperty("localstack.security");
      if (security != null) {
        zooKeeper.put("/security.json", Files.readAllBytes(Path.of(security)));
      }
      if (System.getProperty("javax.net.ssl.keyStore") != null) {
        // Solr's nodes take the scheme for calling each other from here alone.
        zooKeeper.put("/clusterprops.json", "{\"urlScheme\": \"https\"}".getBytes(UTF_8));
      }
    }
    Server server = new Server(new QueuedThreadPool(MAX_THREADS));
    ServerConnector connector = connector(server);
    connector.setHost(System.getProperty("host"));
    connector.setPort(Integer.getInteger("jetty.port"));
    connector.setIdleTimeout(IDLE_TIMEOUT.toMillis());
    server.addConnector(connector);

    ServletContextHandler context = new ServletContextHandler(server, "/solr");
    context.addEventListener(new CoreContainerProvider());
    FilterHolder filter =
        context.addFilter(SolrDispatchFilter.class, "/*", EnumSet.of(DispatcherType.REQUEST));
    server.setStopAtShutdown(true);
    server.start();

    awaitReplicas(((SolrDispatchFilter) filter.getFilter()).getCores());
    System.out.println("Solr is ready");
  }

  /** HTTP/1.1 and HTTP/2 on one port, under TLS if the JVM has a key. */
  private static ServerConnector connector(Server server) {
    HttpConfiguration http = new HttpConfiguration();
    String keystore = System.getProperty("javax.net.ssl.keyStore");
    if (keystore == null) {
      return new ServerConnector(
          server, new HttpConnectionFactory(http), new HTTP2CServerConnectionFactory(http));
    }
    SslContextFactory.Server tls = new SslContextFactory.Server();
    tls.setKeyStorePath(keystore);
    tls.setKeyStorePassword(System.getProperty("javax.net.ssl.keyStorePassword"));
    ALPNServerConnectionFactory negotiation = new ALPNServerConnectionFactory("h2", "http/1.1");
    negotiation.setDefaultProtocol("http/1.1");
    return new ServerConnector(
        server,
        new SslConnectionFactory(tls, negotiation.getProtocol()),
        negotiation,
        new HTTP2ServerConnectionFactory(http),
        new HttpConnectionFactory(http));
  }

  /** Waits for the replicas of an earlier run to become active. Solr opens its port before that. */
  private static void awaitReplicas(CoreContainer cores) throws InterruptedException {
    long deadline = System.nanoTime() + RECOVERY_TIMEOUT.toNanos();
    cores.waitForLoadingCoresToFinish(RECOVERY_TIMEOUT.toMillis());
    while (!allActive(cores) && System.nanoTime() - deadline < 0) {
      Thread.sleep(50);
    }
  }

  private static boolean allActive(CoreContainer cores) {
    return cores.getCoreDescriptors().stream()
        .filter(core -> cores.isLoaded(core.getName()))
        .allMatch(
            core ->
                core.getCloudDescriptor().hasRegistered()
                    && core.getCloudDescriptor().getLastPublished() == Replica.State.ACTIVE);
  }
}
