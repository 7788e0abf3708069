package dev.cqlgate.solr.http;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.ThreadSafe;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.apache.solr.client.solrj.SolrRequest.METHOD;
import org.apache.solr.client.solrj.SolrServerException;
import org.apache.solr.client.solrj.embedded.SSLConfig;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.impl.HttpListenerFactory.RequestResponseListener;
import org.apache.solr.client.solrj.impl.InputStreamResponseParser;
import org.apache.solr.client.solrj.request.GenericSolrRequest;
import org.eclipse.jetty.client.HttpExchange;
import org.eclipse.jetty.client.HttpRequest;
import org.eclipse.jetty.client.api.Request;
import org.eclipse.jetty.client.api.Response;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.util.HttpCookieStore;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/**
 * SolrJ's own client, which runs on Jetty's. Each exchange holds a thread, because SolrJ blocks
 * while it sends a body. So this suits callers that bound their own concurrency. It speaks
 * HTTP/1.1, because HTTP/2 without TLS does not pass most proxies.
 */
@ThreadSafe
public final class SolrJTransport implements HttpTransport {
  private static final int READ_BYTES = 8192;

  /**
   * The statuses that a node may send without reading the request's body. Jetty keeps a 401 to
   * itself until the body is sent or the connection closes.
   */
  private static final Set<Integer> EARLY_REFUSALS = Set.of(403, 404, 405, 429);

  /** The call that the current thread is making. SolrJ passes its listeners nothing else. */
  private static final ThreadLocal<Call> CURRENT = new ThreadLocal<>();

  private final Duration idleTimeout;
  private final ExecutorService threads;
  private final Http2SolrClient client;
  private final Set<Call> calls = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  /**
   * Starts the client's threads.
   *
   * @param name the prefix of its threads' names
   * @param tls the keys and trust for encrypted connections; the JVM's own when empty
   */
  public SolrJTransport(String name, Optional<SSLContext> tls) {
    this(name, tls, IDLE_TIMEOUT);
  }

  /** As above, and closes a connection that has had no request for {@code idleTimeout}. */
  public SolrJTransport(String name, Optional<SSLContext> tls, Duration idleTimeout) {
    this.idleTimeout = idleTimeout;
    threads = Executors.newCachedThreadPool(new DefaultThreadFactory(name, true));
    Http2SolrClient.Builder builder = new Http2SolrClient.Builder();
    builder.withSSLConfig(sslConfig(tls));
    client =
        builder
            .useHttp1_1(true)
            .withExecutor(threads)
            .withMaxConnectionsPerHost(MAX_CONNECTIONS)
            .withConnectionTimeout(CONNECT_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
            // SolrJ has one timeout for all requests, so each call keeps its own deadline.
            .withIdleTimeout(1, TimeUnit.DAYS)
            .withCookieStore(new HttpCookieStore.Empty())
            .withResponseParser(new InputStreamResponseParser("javabin"))
            .withListenerFactories(List.of(CURRENT::get))
            .build();
  }

  @Override
  public <E extends TransportExchange> E send(
      Endpoint endpoint, Function<Executor, E> newExchange) {
    Executor serial = new SerialExecutor();
    E exchange = newExchange.apply(serial);
    new Call(endpoint, exchange, serial).start();
    return exchange;
  }

  @Override
  public void close() {
    closed = true;
    calls.forEach(Call::abandon);
    client.close();
    threads.shutdownNow();
  }

  /** SolrJ turns Jetty's idle timeout off, and exposes Jetty's client only through a request. */
  private void limitIdleTime(Request request) {
    HttpExchange queued = ((HttpRequest) request).getConversation().getExchanges().getLast();
    queued.getHttpDestination().getHttpClient().setIdleTimeout(idleTimeout.toMillis());
  }

  /** SolrJ's own configuration takes only the paths of key stores. */
  private static SSLConfig sslConfig(Optional<SSLContext> tls) {
    return new SSLConfig(true, false, null, null, null, null) {
      @Override
      public SslContextFactory.Client createClientContextFactory() {
        SslContextFactory.Client factory = new SslContextFactory.Client();
        factory.setEndpointIdentificationAlgorithm("HTTPS");
        try {
          factory.setSslContext(tls.isPresent() ? tls.get() : SSLContext.getDefault());
        } catch (NoSuchAlgorithmException expected) {
          // The JVM's key stores are unusable. Plain HTTP must work all the same.
        }
        return factory;
      }
    };
  }

  /** Runs tasks on their callers' threads, one at a time. */
  @ThreadSafe
  private static final class SerialExecutor implements Executor {
    @Override
    public synchronized void execute(Runnable task) {
      task.run();
    }
  }

  /** One exchange on its way through SolrJ. */
  @ThreadSafe
  @SuppressWarnings("FutureReturnValueIgnored") // Every outcome reaches the exchange.
  private final class Call extends RequestResponseListener {
    private final Endpoint endpoint;
    private final TransportExchange exchange;
    private final Executor serial;
    private volatile boolean sent;
    private volatile @Nullable Response head;

    Call(Endpoint endpoint, TransportExchange exchange, Executor serial) {
      this.endpoint = endpoint;
      this.exchange = exchange;
      this.serial = serial;
    }

    void start() {
      calls.add(this);
      exchange.result().whenComplete((reply, failure) -> calls.remove(this));
      if (closed) {
        abandon();
        return;
      }
      exchange
          .result()
          .handle((reply, failure) -> true)
          .completeOnTimeout(false, exchange.nanosLeft(), TimeUnit.NANOSECONDS)
          .thenRun(() -> ifOpen(() -> exchange.fail(new TimeoutException())));
      try {
        threads.execute(this::run);
      } catch (RejectedExecutionException justClosed) {
        abandon();
      }
    }

    void abandon() {
      ifOpen(exchange::abandon);
    }

    @Override
    public void onQueued(Request request) {
      InetSocketAddress address = endpoint.address();
      request.host(address.getHostString()).port(address.getPort());
      request.onRequestQueued(SolrJTransport.this::limitIdleTime);
      request.onRequestSuccess(whole -> sent = true);
      request.onResponseHeaders(this::onHeaders);
      exchange
          .result()
          .exceptionally(
              failure -> {
                request.abort(failure);
                return null;
              });
    }

    /**
     * SolrJ reads no reply until it has written the body, which a node that refuses may never read.
     */
    private void onHeaders(Response response) {
      head = response;
      if (!sent && EARLY_REFUSALS.contains(response.getStatus())) {
        response.abort(new EOFException());
      }
    }

    private void run() {
      CURRENT.set(this);
      try (InputStream body = request()) {
        read(body);
      } catch (IOException | SolrServerException | RuntimeException e) {
        ifOpen(() -> exchange.fail(connectionFailure(e)));
      } finally {
        CURRENT.remove();
      }
    }

    private InputStream request() throws IOException, SolrServerException {
      EncodedRequest encoded = exchange.request();
      String contentType = encoded.contentType();
      GenericSolrRequest request =
          new GenericSolrRequest(
              contentType == null ? METHOD.GET : METHOD.POST, encoded.path(), encoded.query());
      if (contentType != null) {
        request.withContent(encoded.body().array(), contentType);
      }
      endpoint.authorization().ifPresent(value -> request.addHeader("Authorization", value));
      URI url = endpoint.url();
      // Jetty refuses a URL whose host name has an underscore, so onQueued sets the real address.
      String authority = url.getHost() == null ? "unset.invalid" : url.getRawAuthority();
      String baseUrl = url.getScheme() + "://" + authority + endpoint.basePath();
      try {
        return (InputStream)
            client
                .requestWithBaseUrl(baseUrl, node -> node.request(request))
                .get(InputStreamResponseParser.STREAM_KEY);
      } catch (IOException | SolrServerException | RuntimeException e) {
        Response response = head;
        if (response == null || response.getStatus() == 200) {
          throw e;
        }
        // SolrJ throws for a redirect, for an error page without a type, and where a node refuses a
        // request before it has read it all. The status tells more than that exception.
        return InputStream.nullInputStream();
      }
    }

    private void read(InputStream body) throws IOException {
      byte[] buffer = new byte[READ_BYTES];
      for (int length; !exchange.result().isDone() && (length = body.read(buffer)) >= 0; ) {
        byte[] part = Arrays.copyOf(buffer, length);
        CompletableFuture<Void> room = new CompletableFuture<>();
        ifOpen(() -> exchange.receive(part).thenRun(() -> room.complete(null)));
        if (!room.isDone()) {
          CompletableFuture.anyOf(room, exchange.result()).join();
        }
      }
      Response response = requireNonNull(head);
      String type = response.getHeaders().get(HttpHeader.CONTENT_TYPE);
      String mediaType = type == null ? null : MimeTypes.getContentTypeWithoutCharset(type);
      ifOpen(() -> exchange.finish(response.getStatus(), mediaType));
    }

    /** Unwraps a failure to the form that {@link TransportExchange#fail} takes. */
    private Throwable connectionFailure(Throwable failure) {
      Throwable root = failure;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      if (root instanceof UnknownHostException) {
        return endpoint.unknownHost();
      }
      return root instanceof ClosedChannelException ? new EOFException() : root;
    }

    private void ifOpen(Runnable call) {
      serial.execute(
          () -> {
            if (!exchange.result().isDone()) {
              call.run();
            }
          });
    }
  }
}
