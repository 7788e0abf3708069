package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PendingCollectionsTest {
  private final PendingCollections unborn = new PendingCollections();

  @BeforeEach
  void planACollection() {
    unborn.are(Set.of("pets"));
  }

  @Test
  void aRequestWaitsUntilTheCatalogHasItsCollection() {
    CompletableFuture<String> waiting = send("pets");
    assertThat(send("toys")).isCompletedWithValue("sent");
    assertThat(waiting).isNotDone();
    unborn.are(Set.of());
    assertThat(waiting).isCompletedWithValue("sent");
  }

  @Test
  void aCollectionThatSolrHasIsUsedThoughTheCatalogCannotSaySo() {
    CompletableFuture<String> waiting = send("pets");
    unborn.created("pets");
    unborn.are(Set.of("pets"));
    assertThat(waiting).isCompletedWithValue("sent");
    assertThat(send("pets")).isCompletedWithValue("sent");
  }

  @Test
  void aFailedCreationFailsRequestsUntilALaterOneSucceeds() {
    CompletableFuture<String> waiting = send("pets");
    assertThat(unborn.failed("pets", "No disk.")).isTrue();
    assertThat(unborn.failed("pets", "Still none.")).isFalse();
    assertThatThrownBy(waiting::join)
        .hasCauseInstanceOf(SolrUnavailableException.class)
        .hasMessageContaining("No disk.");
    assertThat(send("pets")).isCompletedExceptionally();
    unborn.created("pets");
    assertThat(send("pets")).isCompletedWithValue("sent");
  }

  @Test
  void aRequestWaitsNoLongerThanItsTimeout() {
    CompletableFuture<String> waiting =
        unborn.afterCreation("pets", Duration.ofMillis(1), CompletableFuture::new);
    assertThatThrownBy(waiting::join).hasMessageContaining("still creating");
  }

  private CompletableFuture<String> send(String collection) {
    return unborn.afterCreation(
        collection, Duration.ofHours(1), () -> CompletableFuture.completedFuture("sent"));
  }
}
