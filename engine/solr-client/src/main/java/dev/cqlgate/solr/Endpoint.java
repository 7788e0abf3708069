package dev.cqlgate.solr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.ssl.SslHandler;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** What HTTP needs to know of one node: its address, its TLS and the headers of its requests. */
final class Endpoint {
  private final String host;
  private final int port;
  private final boolean encrypted;
  private final String hostHeader;
  private final String basePath;
  private final Optional<SSLContext> tls;
  private final Optional<String> authorization;

  Endpoint(SolrNode node, SolrOptions options) {
    URI url = node.url();
    InetSocketAddress address = SolrOptions.hostOf(url).orElseThrow();
    host = address.getHostString();
    encrypted = url.getScheme().equals("https");
    port = address.getPort();
    hostHeader = url.getRawAuthority();
    basePath = node.basePath();
    tls = options.tls();
    authorization = options.login().map(Endpoint::basic);
  }

  /** Blocks. Each connection asks afresh, since a node may come back at another address. */
  InetSocketAddress resolve() {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new UncheckedIOException(new UnknownHostException("no host is named " + host));
    }
    return address;
  }

  Optional<SslHandler> newTlsHandler() throws NoSuchAlgorithmException {
    if (!encrypted) {
      return Optional.empty();
    }
    SSLEngine engine =
        (tls.isPresent() ? tls.get() : SSLContext.getDefault()).createSSLEngine(host, port);
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return Optional.of(new SslHandler(engine));
  }

  FullHttpRequest http(EncodedRequest request) {
    FullHttpRequest http =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1,
            request.contentType() == null ? HttpMethod.GET : HttpMethod.POST,
            basePath + request.target(),
            Unpooled.wrappedBuffer(request.body()));
    http.headers().add(HttpHeaderNames.HOST, hostHeader);
    if (request.contentType() != null) {
      http.headers()
          .add(HttpHeaderNames.CONTENT_TYPE, request.contentType())
          .addInt(HttpHeaderNames.CONTENT_LENGTH, request.body().remaining());
    }
    authorization.ifPresent(value -> http.headers().add(HttpHeaderNames.AUTHORIZATION, value));
    return http;
  }

  private static String basic(SolrOptions.Login login) {
    byte[] pair = (login.username() + ":" + login.password()).getBytes(UTF_8);
    return "Basic " + Base64.getEncoder().encodeToString(pair);
  }
}
