package dev.cqlgate.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.settings.StartupException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;

/**
 * The HTTP client of the command-line tools. Each failure is a {@link StartupException} of one
 * line.
 */
public final class GatewayClient {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

  /** Longer than the gateway waits for Solr. A reply that has begun may take any time. */
  private static final Duration REPLY_TIMEOUT = Duration.ofMinutes(10);

  /**
   * How the tool's options are named in error messages.
   *
   * @param address such as "--http"
   * @param login a sentence on how to log in
   */
  public record Hints(String address, String login) {}

  private final URI base;
  private final Optional<String> authorization;
  private final Hints hints;
  private final HttpClient client;

  /**
   * Creates the client, without connecting.
   *
   * @param address {@code HOST:PORT}, or the same after {@code https://}
   * @param login {@code ROLE:PASSWORD}
   */
  public GatewayClient(
      String address, Optional<String> login, Optional<SSLContext> tls, Hints hints) {
    this.base = parse(address, hints);
    this.authorization =
        login.map(pair -> "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
    this.hints = hints;
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_TIMEOUT);
    tls.ifPresent(builder::sslContext);
    this.client = builder.build();
  }

  /** The whole body of the reply to a GET. */
  public byte[] get(String path, Map<String, String> parameters) {
    return readAll(send(request(path, parameters).GET()));
  }

  /** The whole body of the reply to a POST. */
  public byte[] post(String path, Map<String, String> parameters, byte[] body) {
    return readAll(
        send(request(path, parameters).POST(HttpRequest.BodyPublishers.ofByteArray(body))));
  }

  /** The reply to an empty POST, as it arrives. */
  public InputStream stream(String path, Map<String, String> parameters) {
    return send(request(path, parameters).POST(HttpRequest.BodyPublishers.noBody()));
  }

  private HttpRequest.Builder request(String path, Map<String, String> parameters) {
    String query =
        parameters.entrySet().stream()
            .map(each -> encode(each.getKey()) + "=" + encode(each.getValue()))
            .collect(Collectors.joining("&"));
    String target = encode(path).replace("%2F", "/") + (query.isEmpty() ? "" : "?" + query);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + target)).timeout(REPLY_TIMEOUT);
    authorization.ifPresent(value -> request.header("Authorization", value));
    return request;
  }

  private InputStream send(HttpRequest.Builder request) {
    HttpResponse<InputStream> reply;
    try {
      reply = client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    } catch (SSLException e) {
      throw new StartupException(
          "TLS with the gateway at %s failed: %s".formatted(base, e.getMessage()), e);
    } catch (IOException e) {
      throw new StartupException(
          "Cannot reach a gateway at %s. Check that it runs, whether it uses TLS, and the address in %s"
              .formatted(base, hints.address()),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StartupException("Interrupted while waiting for " + base, e);
    }
    if (!reply.headers().firstValue("Server").orElse("").equals(HttpReply.SERVER)) {
      throw new StartupException(
          "%s does not answer as a gateway. %s takes the gateway's HTTP port, not Solr's"
              .formatted(base, hints.address()));
    }
    if (reply.statusCode() == 401 && authorization.isEmpty()) {
      throw new StartupException("The gateway needs a login. " + hints.login());
    }
    if (reply.statusCode() != 200) {
      throw new StartupException(new String(readAll(reply.body()), UTF_8).strip());
    }
    return reply.body();
  }

  private byte[] readAll(InputStream body) {
    try (body) {
      return body.readAllBytes();
    } catch (IOException e) {
      throw new StartupException(
          "The gateway at " + base + " broke off its answer. See its log", e);
    }
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private static URI parse(String address, Hints hints) {
    try {
      URI url =
          new URI(address.contains("://") ? address : "http://" + address).parseServerAuthority();
      if (url.getHost() == null || url.getPort() > 0xFFFF || !url.getScheme().matches("https?")) {
        throw new URISyntaxException(address, "not a web address");
      }
      return new URI(url.getScheme(), null, url.getHost(), url.getPort(), null, null, null);
    } catch (URISyntaxException e) {
      throw new StartupException(
          "%s is not an address like 127.0.0.1:8983. Check %s".formatted(address, hints.address()),
          e);
    }
  }
}
