package dev.cqlgate.gateway.http.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpPort;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.gateway.metrics.Metrics;
import dev.cqlgate.gateway.settings.Version;
import dev.cqlgate.types.DataFiles;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Serves health and metrics to anybody, and the status page to whoever can log in. */
public final class StatusRoutes implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SCRIPT = "text/javascript";
  private static final Map<String, String> ASSETS =
      Map.of(
          "style.css", "text/css",
          "icon.svg", "image/svg+xml",
          "page.js", SCRIPT,
          "charts.js", SCRIPT,
          "indexes.js", SCRIPT,
          "text.js", SCRIPT);
  private static final String OWN_ASSETS_ONLY =
      "default-src 'self'; base-uri 'none'; frame-ancestors 'none'";

  /** What the page shows. */
  record Report(
      String version,
      Health health,
      List<NodeStatus> cassandra,
      List<NodeStatus> solr,
      List<NodeStatus> gateways,
      List<IndexReport> indexes,
      long trafficSpanMillis,
      List<TrafficHistory.Sample> traffic) {}

  private final ClusterStatus servers;
  private final IndexReports indexes;
  private final StuckIndexes stuck;
  private final Metrics metrics;
  private final TrafficHistory traffic;
  private final ScheduledExecutorService sampler =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("traffic"));
  private volatile boolean stopping;

  public StatusRoutes(
      ClusterStatus servers, IndexReports indexes, StuckIndexes stuck, Metrics metrics) {
    this.stuck = stuck;
    this.servers = servers;
    this.indexes = indexes;
    this.metrics = metrics;
    this.traffic = new TrafficHistory(metrics.registry());
  }

  /** Mounts the routes, and starts to record traffic for the charts. */
  @SuppressWarnings("FutureReturnValueIgnored") // Sampling ends with its executor.
  public void mount(HttpPort port) {
    servers.register(metrics.registry());
    long interval = TrafficHistory.INTERVAL.toMillis();
    sampler.scheduleWithFixedDelay(traffic::sample, interval, interval, TimeUnit.MILLISECONDS);

    get(port, "/health/live", AccessLevel.OPEN, call -> json(200, Map.of("status", "live")));
    get(port, "/health/ready", AccessLevel.OPEN, call -> readiness());
    get(port, "/metrics", AccessLevel.OPEN, call -> scrape());
    get(port, "/status.json", AccessLevel.VIEW, call -> json(200, report(call)));
    HttpReply page =
        file("index.html", "text/html").withHeader("Content-Security-Policy", OWN_ASSETS_ONLY);
    get(port, "/", AccessLevel.VIEW, call -> page);
    ASSETS.forEach(
        (name, type) -> {
          HttpReply asset = file(name, type);
          get(port, "/assets/" + name, AccessLevel.OPEN, call -> asset);
        });
  }

  /** From now on readiness fails, so that load balancers stop sending clients. */
  @Override
  public void close() {
    stopping = true;
    sampler.shutdownNow();
  }

  private Health health() {
    return Health.of(stopping, servers.cassandra(), servers.solr(), stuck.causes());
  }

  private HttpReply readiness() {
    Health health = health();
    return json(health.inService() ? 200 : 503, health);
  }

  private HttpReply scrape() {
    stuck.updateGauge();
    return HttpReply.of(200, Metrics.CONTENT_TYPE, metrics.scrape().getBytes(UTF_8));
  }

  private Report report(HttpCall call) {
    return new Report(
        Version.current(),
        health(),
        servers.cassandra(),
        servers.solr(),
        servers.gateways(),
        indexes.gather(call.session()),
        TrafficHistory.SPAN.toMillis(),
        traffic.samples());
  }

  private static void get(HttpPort port, String path, AccessLevel exposure, HttpRoute route) {
    port.mount(
        path,
        exposure,
        call -> {
          call.requireMethod("GET", "HEAD");
          return route.handle(call);
        });
  }

  private static HttpReply json(int status, Object value) {
    return HttpReply.of(
        status, "application/json", (JSON.valueToTree(value) + "\n").getBytes(UTF_8));
  }

  private static HttpReply file(String name, String type) {
    return HttpReply.of(
        200, type + "; charset=utf-8", DataFiles.text(StatusRoutes.class, name).getBytes(UTF_8));
  }
}
