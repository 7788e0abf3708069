package dev.cqlgate.gateway.http.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import org.junit.jupiter.api.Test;

class RequestHeadTest {
  @Test
  void whatIsLoggedHasNoLoginNoQueryAndNoLineBreak() {
    DefaultHttpRequest request =
        new DefaultHttpRequest(
            HttpVersion.HTTP_1_1, HttpMethod.GET, "http://ann:secret@localhost/a%0Ab?q=private");
    request.headers().set("Authorization", "Basic YW5uOnNlY3JldA==");

    assertThat(RequestHead.of(request)).hasToString("GET /a%0Ab");
  }
}
