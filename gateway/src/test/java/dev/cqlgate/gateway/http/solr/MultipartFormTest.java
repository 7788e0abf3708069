package dev.cqlgate.gateway.http.solr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.solrapi.request.Content;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class MultipartFormTest {
  private static final String FILE = "name=\"f\"; filename=\"a.csv\"";

  @Test
  void aLargeFileArrivesUnchangedWhereverItEnds() {
    for (int shortBy = 50; shortBy < 90; shortBy++) {
      String file = "a,b\r\n--\r\n" + "x".repeat((9 << 16) - 9 - shortBy);

      assertThat(decode(FILE, file).orElseThrow().bytes()).isEqualTo(UTF_8.encode(file));
    }
  }

  @Test
  void longHeadersAndLongFieldsAreRefused() {
    assertThatThrownBy(() -> decode(FILE + "; a=b".repeat(200_000), "x"))
        .isInstanceOf(HttpError.class)
        .hasMessageContaining("headers");
    assertThatThrownBy(() -> decode("name=\"stream.body\"", "x".repeat(1_001)))
        .isInstanceOf(HttpError.class)
        .hasMessageContaining("over 1000 bytes");
  }

  private static Optional<Content> decode(String disposition, String content) {
    String form =
        "--edge\r\nContent-Disposition: form-data; %s\r\n\r\n%s\r\n--edge--\r\n"
            .formatted(disposition, content);
    return MultipartForm.decode(
        new Content("multipart/form-data; boundary=edge", ByteBuffer.wrap(form.getBytes(UTF_8))),
        new FormFields(1_000));
  }
}
