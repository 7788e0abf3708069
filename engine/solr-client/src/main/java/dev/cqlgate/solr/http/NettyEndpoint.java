package dev.cqlgate.solr.http;

import com.google.errorprone.annotations.ThreadSafe;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.ssl.SslHandler;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** Makes the socket addresses, TLS handlers and HTTP requests for one endpoint. */
@ThreadSafe
final class NettyEndpoint {
  private final Endpoint endpoint;
  private final String host;
  private final int port;
  private final String basePath;
  private final Optional<SSLContext> tls;

  NettyEndpoint(Endpoint endpoint, Optional<SSLContext> tls) {
    InetSocketAddress address = endpoint.address();
    this.endpoint = endpoint;
    this.host = address.getHostString();
    this.port = address.getPort();
    this.basePath = endpoint.basePath();
    this.tls = tls;
  }

  /** Blocks. Each connection resolves the name, since a node may come back at another address. */
  InetSocketAddress resolve() {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new UncheckedIOException(endpoint.unknownHost());
    }
    return address;
  }

  Optional<SslHandler> newTlsHandler() throws NoSuchAlgorithmException {
    if (!endpoint.isEncrypted()) {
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

  FullHttpRequest toHttp(EncodedRequest request) {
    FullHttpRequest http =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1,
            request.contentType() == null ? HttpMethod.GET : HttpMethod.POST,
            basePath + request.pathAndQuery(),
            Unpooled.wrappedBuffer(request.body()));
    http.headers().add(HttpHeaderNames.HOST, endpoint.url().getRawAuthority());
    if (request.contentType() != null) {
      http.headers()
          .add(HttpHeaderNames.CONTENT_TYPE, request.contentType())
          .addInt(HttpHeaderNames.CONTENT_LENGTH, request.body().remaining());
    }
    endpoint
        .authorization()
        .ifPresent(value -> http.headers().add(HttpHeaderNames.AUTHORIZATION, value));
    return http;
  }
}
