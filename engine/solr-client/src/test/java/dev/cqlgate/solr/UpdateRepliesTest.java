package dev.cqlgate.solr;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpdateRepliesTest {
  @Test
  void aFailureIsReportedOnlyOnceEveryPartHasEnded() {
    CompletableFuture<NamedList<Object>> slow = new CompletableFuture<>();
    CompletableFuture<NamedList<Object>> merged =
        UpdateReplies.merge(List.of(CompletableFuture.failedFuture(failure("409")), slow));
    assertThat(merged).isNotDone();

    slow.complete(new NamedList<>());
    assertThatThrownBy(merged::join).hasCauseInstanceOf(SolrRefusedException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "TIMED_OUT, 409",
    "UNREACHABLE, 400",
    "TIMED_OUT, NOT_READY",
    "UNREACHABLE, NOT_FOUND",
    "NOT_READY, 400",
    "OVERLOADED, 409",
    "400, 409"
  })
  void theMoreSevereFailureIsReportedInEitherOrder(String more, String less) {
    RuntimeException severe = failure(more);
    CompletableFuture<NamedList<Object>> first = CompletableFuture.failedFuture(severe);
    CompletableFuture<NamedList<Object>> second = CompletableFuture.failedFuture(failure(less));

    assertThatThrownBy(UpdateReplies.merge(List.of(first.copy(), second))::join)
        .cause()
        .isSameAs(severe);
    assertThatThrownBy(UpdateReplies.merge(List.of(second.copy(), first))::join)
        .cause()
        .isSameAs(severe);
  }

  @Test
  void aReplyWithoutAReplicationFactorDoesNotHideAnothers() {
    NamedList<Object> counted =
        new NamedList<>(Map.of("responseHeader", new NamedList<>(Map.of("rf", 2))));

    assertThat(
            UpdateReplies.merge(
                List.of(completedFuture(new NamedList<>()), completedFuture(counted))))
        .isCompletedWithValue(counted);
  }

  private static RuntimeException failure(String statusOrReason) {
    return Character.isDigit(statusOrReason.charAt(0))
        ? new SolrRefusedException(Integer.parseInt(statusOrReason), "refused")
        : new SolrUnavailableException(Reason.valueOf(statusOrReason), "unavailable");
  }
}
