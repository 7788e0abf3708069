package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PendingCollectionsTest {
  private final PendingCollections pending = new PendingCollections();

  @BeforeEach
  void planACollection() {
    pending.replaceAll(Set.of("pets"));
  }

  @Test
  void aRequestWaitsUntilTheCatalogHasItsCollection() {
    CompletableFuture<String> waiting = send("pets");
    assertThat(send("toys")).isCompletedWithValue("sent");
    assertThat(waiting).isNotDone();
    pending.replaceAll(Set.of());
    assertThat(waiting).isCompletedWithValue("sent");
  }

  @Test
  void aCollectionThatSolrHasIsUsedThoughTheCatalogCannotSaySo() {
    CompletableFuture<String> waiting = send("pets");
    pending.markCreated("pets");
    pending.replaceAll(Set.of("pets"));
    assertThat(waiting).isCompletedWithValue("sent");
    assertThat(send("pets")).isCompletedWithValue("sent");
  }

  @Test
  void aFailedCreationFailsRequestsUntilALaterOneSucceeds() {
    CompletableFuture<String> waiting = send("pets");
    assertThat(pending.markFailed("pets", "No disk.")).isTrue();
    assertThat(pending.markFailed("pets", "Still none.")).isFalse();
    assertThatThrownBy(waiting::join)
        .hasCauseInstanceOf(SolrUnavailableException.class)
        .hasMessageContaining("No disk.");
    assertThat(send("pets")).isCompletedExceptionally();
    pending.markCreated("pets");
    assertThat(send("pets")).isCompletedWithValue("sent");
  }

  @Test
  void aRequestWaitsNoLongerThanItsTimeout() {
    CompletableFuture<String> waiting =
        pending.afterCreation("pets", Duration.ofMillis(1), CompletableFuture::new);
    assertThatThrownBy(waiting::join).hasMessageContaining("still creating");
  }

  private CompletableFuture<String> send(String collection) {
    return pending.afterCreation(
        collection, Duration.ofHours(1), () -> CompletableFuture.completedFuture("sent"));
  }
}
