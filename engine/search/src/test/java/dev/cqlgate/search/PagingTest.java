package dev.cqlgate.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PagingTest {
  private final SearchFixture notes = new SearchFixture();

  @Test
  void aResultThatFitsOnePageTakesOneRequestWithoutACursor() {
    notes.fill(20);
    assertThat(notes.pages("'body:note' LIMIT 3", 100, page -> {}))
        .containsExactly(List.of(0, 1, 2));
    assertThat(notes.solr.requests)
        .singleElement()
        .matches(params -> params.get("cursorMark") == null);
  }

  @Test
  void aResultThatEndsWithAPageHasNoEmptyPageAfterIt() {
    notes.fill(4);
    assertThat(notes.pages("'*:*'", 2, page -> {})).containsExactly(List.of(0, 1), List.of(2, 3));
  }

  @Test
  void laterHitsReplaceThoseWhoseRowsAreGone() {
    notes.fill(10);
    notes.table.rows.keySet().removeAll(Set.of(0, 2));
    assertThat(notes.pages("'body:note' LIMIT 3", 100, page -> {}))
        .containsExactly(List.of(1, 3, 4));
    assertThat(notes.rechecked).containsExactlyInAnyOrder(NotesTable.key(0), NotesTable.key(2));
  }

  @Test
  void largeRowsEndAPageEarly() {
    notes.fill(10);
    notes.table.rows.replaceAll((id, body) -> "x".repeat(SearchFixture.PAGE_BYTES / 4));
    assertThat(notes.pages("'*:*'", 100, page -> {}))
        .containsExactly(List.of(0, 1, 2), List.of(3, 4, 5), List.of(6, 7, 8), List.of(9));
  }

  @Test
  void aLongExportUsesPrefetchedHitsAndKeepsItsOrder() {
    notes.fill(700);
    assertThat(flatten(notes.pages("'*:*'", 150, page -> {})))
        .isEqualTo(IntStream.range(0, 700).boxed().toList());
    assertThat(notes.meters.get("cqlgate.search.prefetched.pages").counter().count()).isPositive();
  }

  /** Between pages all scores shift, and the client deletes some of the rows that it has read. */
  @Test
  void everyRowComesOnceWhateverThePageSizeAndHoweverScoresShift() {
    for (long seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      SearchFixture fixture = new SearchFixture();
      int count = random.nextInt(60);
      int start = random.nextInt(4) == 0 ? random.nextInt(10) : 0;
      int limit = 1 + random.nextInt(70);
      fixture.fill(count);
      fixture.table.rows.keySet().removeIf(id -> random.nextInt(5) == 0);
      List<Integer> expected =
          IntStream.range(start, count)
              .filter(fixture.table.rows::containsKey)
              .limit(limit)
              .boxed()
              .toList();
      int pageSize = 1 + random.nextInt(12);

      List<List<Integer>> pages =
          fixture.pages(
              "'{\"q\":\"body:note\",\"start\":%d}' LIMIT %d".formatted(start, limit),
              pageSize,
              page -> {
                fixture.solr.scaleScores(0.1 + 10 * random.nextDouble());
                page.stream().filter(id -> random.nextBoolean()).forEach(fixture.solr::delete);
              });

      assertThat(flatten(pages)).as("seed %d", seed).isEqualTo(expected);
      assertThat(pages).allMatch(page -> page.size() <= pageSize);
      assertThat(fixture.bytesInUse()).isZero();
    }
  }

  private static List<Integer> flatten(List<List<Integer>> pages) {
    return pages.stream().flatMap(List::stream).toList();
  }
}
