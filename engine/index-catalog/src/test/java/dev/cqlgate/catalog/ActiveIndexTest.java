package dev.cqlgate.catalog;

import static dev.cqlgate.catalog.SampleDefinition.BUILD;
import static dev.cqlgate.catalog.SampleDefinition.FILLING;
import static dev.cqlgate.catalog.SampleDefinition.INDEX;
import static dev.cqlgate.catalog.SampleDefinition.SERVING;
import static dev.cqlgate.catalog.SampleDefinition.TABLE;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ActiveIndexTest {
  @Test
  void aFilledCollectionReplacesTheServingOneAndClearsTheReindexNotice() {
    ActiveIndex swapped = INDEX.afterBuild(BUILD);
    assertThat(swapped.generations()).containsExactly(FILLING.withoutBuild());
    assertThat(swapped.reindexNotice(TABLE)).isEmpty();
  }

  @Test
  void aBuildThatWasReplacedSwapsNothing() {
    ActiveIndex restarted =
        INDEX.withFilling(StoredGeneration.planned("pets_d", FILLING.configuration()));
    assertThat(restarted.afterBuild(BUILD)).isEqualTo(restarted);
  }

  @Test
  void aFirstBuildThatEndsLeavesALaterOneRunning() {
    StoredGeneration first = StoredGeneration.planned("pets_a", SERVING.configuration());
    assertThat(INDEX.withServing(first).afterBuild(first.build().orElseThrow()).generations())
        .containsExactly(first.withoutBuild(), FILLING);
  }

  @Test
  void theReindexNoticeAsksForARebuildOnlyIfNoneIsRunning() {
    assertThat(INDEX.reindexNotice(TABLE).orElseThrow()).contains("field name", "One is running");
    assertThat(INDEX.withOnly(SERVING).reindexNotice(TABLE).orElseThrow())
        .contains("REBUILD SEARCH INDEX ON shop.pets");
  }

  @Test
  void anOlderTruncationChangesNothing() {
    assertThat(INDEX.withTruncation(1)).isEqualTo(INDEX);
  }
}
