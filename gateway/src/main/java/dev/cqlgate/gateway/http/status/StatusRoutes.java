package dev.cqlgate.gateway.http.status;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.BlockingPool;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.gateway.http.RouteRegistry;
import dev.cqlgate.gateway.metrics.Metrics;
import dev.cqlgate.gateway.version.BuildVersion;
import dev.cqlgate.types.text.DataFiles;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Serves health and metrics to anybody, and the status page to any user who can log in. */
@ThreadSafe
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

  /** The content of {@code /status.json}. */
  record StatusReport(
      String version,
      Health health,
      List<NodeStatus> cassandra,
      List<NodeStatus> solr,
      List<NodeStatus> gateways,
      List<IndexReport> indexes,
      long trafficSpanMillis,
      List<TrafficHistory.Sample> traffic) {}

  private final ClusterStatus cluster;
  private final IndexReports indexes;
  private final StuckIndexes stuck;
  private final Metrics metrics;
  private final TrafficHistory traffic;
  private final ScheduledExecutorService sampler =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("traffic"));
  private volatile boolean stopping;

  public StatusRoutes(
      ClusterStatus cluster,
      IndexReports indexes,
      StuckIndexes stuck,
      Metrics metrics,
      Clock clock) {
    this.stuck = stuck;
    this.cluster = cluster;
    this.indexes = indexes;
    this.metrics = metrics;
    this.traffic = new TrafficHistory(metrics.registry(), clock);
  }

  /**
   * Mounts the routes, and starts to record traffic for the charts. Health checks run on the event
   * loop, since they read only what is in memory.
   *
   * @param pool gathers the status page's report, which waits for back ends
   * @param metricsPool runs scrapes and nothing else, so that they never wait for other routes
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Sampling ends with its executor.
  public void mount(RouteRegistry routes, BlockingPool pool, BlockingPool metricsPool) {
    cluster.register(metrics.registry());
    long intervalMillis = TrafficHistory.INTERVAL.toMillis();
    sampler.scheduleWithFixedDelay(
        traffic::sample, intervalMillis, intervalMillis, TimeUnit.MILLISECONDS);

    mountGet(
        routes, "/health/live", AccessLevel.OPEN, constant(json(200, Map.of("status", "live"))));
    mountGet(routes, "/health/ready", AccessLevel.OPEN, call -> completedFuture(readiness()));
    mountGet(routes, "/metrics", AccessLevel.OPEN, metricsPool.route(call -> scrape()));
    mountGet(routes, "/status.json", AccessLevel.VIEW, pool.route(call -> json(200, report(call))));
    HttpReply page =
        file("index.html", "text/html").withHeader("Content-Security-Policy", OWN_ASSETS_ONLY);
    mountGet(routes, "/", AccessLevel.VIEW, constant(page));
    ASSETS.forEach(
        (name, type) ->
            mountGet(routes, "/assets/" + name, AccessLevel.OPEN, constant(file(name, type))));
  }

  /** Makes the readiness check fail, so that load balancers stop sending clients. */
  @Override
  public void close() {
    stopping = true;
    sampler.shutdownNow();
  }

  private Health health() {
    return Health.of(stopping, cluster.cassandra(), cluster.solr(), stuck.causes());
  }

  private HttpReply readiness() {
    Health health = health();
    return json(health.inService() ? 200 : 503, health);
  }

  private HttpReply scrape() {
    stuck.updateGauge();
    return HttpReply.of(200, Metrics.CONTENT_TYPE, metrics.scrape().getBytes(UTF_8));
  }

  private StatusReport report(HttpCall call) {
    return new StatusReport(
        BuildVersion.current(),
        health(),
        cluster.cassandra(),
        cluster.solr(),
        cluster.gateways(),
        indexes.gather(call.session()),
        TrafficHistory.SPAN.toMillis(),
        traffic.samples());
  }

  private static HttpRoute constant(HttpReply reply) {
    return call -> completedFuture(reply);
  }

  private static void mountGet(
      RouteRegistry routes, String path, AccessLevel access, HttpRoute route) {
    routes.mount(
        path,
        access,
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
