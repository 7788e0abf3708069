package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyParserTest {
  private static final URI NODE = URI.create("http://127.0.0.1:8983/solr");

  @ParameterizedTest
  @CsvSource({
    "401, LOGIN_REFUSED",
    "404, NOT_FOUND",
    "405, NOT_FOUND",
    "429, OVERLOADED",
    "502, NOT_READY",
    "500, BROKEN_REPLY",
    "200, BROKEN_REPLY"
  })
  void aPageThatIsNotSolrsOwnReplyIsAnOutage(int status, Reason reason) {
    assertThatThrownBy(() -> ReplyParser.read(NODE, status, null))
        .isInstanceOfSatisfying(
            SolrUnavailableException.class,
            outage -> assertThat(outage.reason()).isEqualTo(reason));
  }

  @Test
  void aBadRequestIsRefusedInSolrsWords() {
    assertThatThrownBy(() -> read(400, "error", Map.of("msg", "undefined field kg")))
        .isInstanceOf(SolrRefusedException.class)
        .hasMessage("undefined field kg");
  }

  @Test
  void aStatus500IsAnOutageOnlyWhereAReplicaIsAway() {
    assertThatThrownBy(() -> read(500, "error", Map.of("trace", "java.io.IOException: reset")))
        .isInstanceOf(SolrUnavailableException.class);
    assertThatThrownBy(
            () -> read(500, "error", Map.of("trace", "java.lang.NullPointerException\n\tat a")))
        .isInstanceOf(SolrRefusedException.class)
        .hasMessage("java.lang.NullPointerException");
  }

  @ParameterizedTest
  @CsvSource({"200", "500"})
  void aShardsBrokenReplyIsAnOutageWhateverItsStatus(int status) {
    Map<String, Object> error =
        Map.of("msg", "Error from server at http://a/solr/b_shard1/select: parsing error");
    assertThatThrownBy(() -> read(status, "error", error))
        .hasFieldOrPropertyWithValue("reason", Reason.BROKEN_REPLY);
  }

  @Test
  void anErrorIsNoEmptyResultThoughTheStatusIs200() {
    assertThatThrownBy(() -> read(200, "error", Map.of("msg", "A shard failed")))
        .isInstanceOf(SolrRefusedException.class)
        .hasMessage("A shard failed");
  }

  @Test
  void solr10HasAShardsReasonInItsDetailsAndATraceThatIsAMap() {
    Map<String, Object> shard =
        Map.of("remoteHost", "h", "remoteError", Map.of("msg", "undefined field kg"));
    assertThatThrownBy(
            () ->
                read(
                    400,
                    "error",
                    Map.of("msg", "Error from server at h", "details", List.of(shard))))
        .hasMessage("undefined field kg");
    assertThatThrownBy(
            () ->
                read(500, "error", Map.of("errorClass", "java.io.IOException", "trace", Map.of())))
        .isInstanceOf(SolrUnavailableException.class);
  }

  @Test
  void aShardWhoseCoreIsGoneIsAnOutage() {
    assertThatThrownBy(
            () ->
                read(
                    500,
                    "error",
                    Map.of("msg", "Expected mime type in [a] but got text/html. <html>")))
        .isInstanceOf(SolrUnavailableException.class)
        .hasMessageContaining("shard's core");
  }

  @Test
  void aFailedTaskGivesTheReasonOfItsCoreThoughTheStatusIs200() {
    NamedList<Object> task =
        named(
            "response",
            "Error CREATEing SolrCore 'a': Unable to create core [a] Caused by: No model");
    assertThatThrownBy(() -> read(200, "failure", named("node", task)))
        .isInstanceOf(SolrRefusedException.class)
        .hasMessage("No model");
  }

  private static void read(int status, String name, Object value) {
    ReplyParser.read(NODE, status, named(name, value));
  }

  private static NamedList<Object> named(String name, Object value) {
    NamedList<Object> list = new NamedList<>();
    list.add(name, value);
    return list;
  }
}
