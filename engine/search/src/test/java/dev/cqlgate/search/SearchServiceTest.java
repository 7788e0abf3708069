package dev.cqlgate.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SearchServiceTest {
  private final SearchFixture notes = new SearchFixture();

  @BeforeEach
  void fill() {
    notes.fill(SearchFixture.PAGE_ROWS + 1);
  }

  @Test
  void aResultHoldsItsMemoryUntilItIsReleased() {
    notes.warning = Optional.of("The index is stale");
    SearchResult result = search("'*:*' LIMIT 5").join();
    assertThat(result.total()).hasValue(SearchFixture.PAGE_ROWS + 1);
    assertThat(result.warnings()).containsExactly("The index is stale");
    assertThat(notes.bytesInUse()).isPositive();
    result.release().run();
    assertThat(notes.bytesInUse()).isZero();
  }

  @Test
  void aTableWithoutAnIndexHasItsOwnCode() {
    notes.catalog.index();
    assertThatThrownBy(() -> notes.prepare("'*:*'"))
        .hasFieldOrPropertyWithValue("code", SearchErrorCode.NO_INDEX);
  }

  @Test
  void aWrongQueryNeverReachesSolr() {
    assertFails(search("'bodi:note'"), SearchErrorCode.INVALID_QUERY, "bodi");
    assertThat(notes.solr.requests).isEmpty();
  }

  @Test
  void aUserWithoutSelectNeverReachesSolr() {
    notes.table.maySelect = false;
    assertThatThrownBy(search("'*:*'")::join)
        .matches(failure -> RequestException.hasKind(failure, ErrorKind.UNAUTHORIZED));
    assertThat(notes.solr.requests).isEmpty();
  }

  @Test
  void anUnpagedResultIsRefusedRatherThanCutShort() {
    assertFails(
        notes.search(notes.prepare("'*:*'"), 0, null),
        SearchErrorCode.TOO_COSTLY,
        "larger than one page");
  }

  @Test
  void thePagingStateOfAnotherSearchIsRefused() {
    SearchResult first = search("'*:*'").join();
    first.release().run();
    assertFails(
        notes.search(notes.prepare("'body:note'"), 10, first.pagingState()),
        SearchErrorCode.INVALID_PAGING_STATE,
        "another search");
  }

  @Test
  void aSearchWaitsForItsCommitAndThatCountsAgainstItsTimeout() {
    notes.commit = new CompletableFuture<>();
    CompletableFuture<SearchResult> result = search("'{\"q\":\"*:*\",\"commit\":true}'");
    assertThat(result).isNotDone();
    notes.clock.advance(SearchFixture.TIMEOUT.plusMillis(1));
    notes.commit.complete(null);
    assertFails(result, SearchErrorCode.TIMED_OUT, "search.timeout");
    assertThat(notes.solr.requests).isEmpty();
  }

  @Test
  void aReplyThatBreaksOffOnceTheTimeIsUpIsNoOutage() {
    Duration second = Duration.ofSeconds(1);
    assertFails(
        brokenAfter(SearchFixture.TIMEOUT, "'*:*'"), SearchErrorCode.TIMED_OUT, "search.timeout");
    assertFails(
        brokenAfter(second, "'{\"timeAllowed\":1000}'"), SearchErrorCode.TOO_COSTLY, "timeAllowed");

    SearchResult partial =
        brokenAfter(second, "'{\"timeAllowed\":1000,\"shards.tolerant\":true}'").join();
    assertThat(partial.rows()).isEmpty();
    assertThat(partial.warnings()).singleElement().asString().contains("partial");
  }

  @Test
  void aReplyThatBreaksOffEarlierIsAnOutage() {
    assertFails(
        brokenAfter(Duration.ofMillis(500), "'{\"timeAllowed\":1000}'"),
        SearchErrorCode.SOLR_UNAVAILABLE,
        "cut short");
  }

  @Test
  void aPageWarnsWhenOnlyTheLookupOfItsFirstHitWasPartial() {
    PreparedSearch search = notes.prepare("'{\"shards.tolerant\":true}'");
    SearchResult first = notes.search(search, 10, null).join();
    notes.solr.runOutOfTimeIn(request -> request.getParams("fq").length > 1);

    assertThat(first.warnings()).isEmpty();
    assertThat(notes.search(search, 10, first.pagingState()).join().warnings())
        .singleElement()
        .asString()
        .contains("partial");
  }

  @Test
  void oneSessionGetsThreeQuartersOfTheSearchesInFlight() {
    CompletableFuture<Void> solr = new CompletableFuture<>();
    notes.solr.replyAfter(solr);
    List<CompletableFuture<SearchResult>> admitted =
        Stream.generate(() -> search("'*:*'")).limit(SearchFixture.MAX_IN_FLIGHT * 3 / 4).toList();
    CompletableFuture<SearchResult> refused = search("'*:*'");
    solr.complete(null);
    admitted.forEach(result -> result.join().release().run());
    assertFails(refused, SearchErrorCode.BUSY, "search.in_flight");
    assertThat(search("'*:*'")).isCompleted();
  }

  private CompletableFuture<SearchResult> brokenAfter(Duration elapsed, String rest) {
    CompletableFuture<Void> solr = new CompletableFuture<>();
    notes.solr.replyAfter(solr);
    CompletableFuture<SearchResult> result = search(rest);
    notes.clock.advance(elapsed);
    solr.completeExceptionally(new SolrUnavailableException(Reason.BROKEN_REPLY, "cut short"));
    return result;
  }

  private CompletableFuture<SearchResult> search(String rest) {
    return notes.search(notes.prepare(rest), 10, null);
  }

  private void assertFails(
      CompletableFuture<SearchResult> result, SearchErrorCode code, String words) {
    assertThatThrownBy(result::join)
        .cause()
        .hasFieldOrPropertyWithValue("code", code)
        .hasMessageContaining(words);
    assertThat(notes.bytesInUse()).isZero();
  }
}
