package dev.cqlgate.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.translator.ClientKind;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScopedSearchTest {
  private static final Set<Column> BODY = Set.of(NotesTable.SHAPE.column("body").orElseThrow());

  private final SearchFixture fixture = new SearchFixture();

  @Test
  void readsAnyNumberOfRowsAndHoldsThemUntilTheRelease() {
    fixture.fill(1_000);

    ScopedResult<Map<String, SelectedRow>> result =
        fixture.inScope(scope -> scope.rowsOf(hits(1_000), BODY)).join();

    assertThat(result.value()).hasSize(1_000);
    assertThat(result.value().values())
        .allMatch(row -> row.cells().get("body").equals(UTF_8.encode("note")));
    assertThat(fixture.bytesInUse()).isPositive();
    result.release().run();
    assertThat(fixture.bytesInUse()).isZero();
  }

  @Test
  void readsTheRightCellsOfATableThatHasJustBeenAltered() {
    fixture.fill(100);
    fixture.table.altered = true;

    assertThat(fixture.inScope(scope -> scope.rowsOf(hits(100), BODY)).join().value().values())
        .hasSize(100)
        .allMatch(row -> row.cells().get("body").equals(UTF_8.encode("note")));
  }

  @Test
  void hasOnlyAHitIndexedAgainWhoseRowIsGone() {
    fixture.fill(1);

    fixture
        .inScope(scope -> scope.lookUp(List.of(NotesTable.key(5)), BODY, ConsistencyLevel.ONE))
        .join();
    fixture.inScope(scope -> scope.rowsOf(hits(2), BODY)).join();

    assertThat(fixture.rechecked).containsExactly(NotesTable.key(1));
  }

  @Test
  void refusesRowsThatOutgrowTheMemoryOfOneSearch() {
    String large = "x".repeat(1 << 20);
    IntStream.range(0, 40).forEach(id -> fixture.table.rows.put(id, large));

    assertThat(fixture.inScope(scope -> scope.rowsOf(hits(40), BODY)))
        .failsWithin(Duration.ZERO)
        .withThrowableThat()
        .withMessageContaining("needs over 64 MiB");
    assertThat(fixture.bytesInUse()).isZero();
  }

  @Test
  void readsNoRowsAfterItsTime() {
    assertThat(
            fixture.inScope(
                scope -> {
                  fixture.clock.advance(SearchFixture.TIMEOUT.plusMillis(1));
                  return scope.rowsOf(hits(1), BODY);
                }))
        .failsWithin(Duration.ZERO)
        .withThrowableThat()
        .withMessageContaining("search.timeout");
  }

  @Test
  void runsNothingForAUserWithoutSelect() {
    fixture.table.maySelect = false;

    assertThat(fixture.inScope(scope -> failedFuture(new AssertionError())))
        .failsWithin(Duration.ZERO)
        .withThrowableThat()
        .withMessageContaining("no SELECT permission");
    assertThat(
            fixture
                .meters
                .get("cqlgate.search.failures")
                .tag("reason", "unauthorized")
                .counter()
                .count())
        .isOne();
  }

  @Test
  void keepsTheOptionsOfItsFirstQuery() {
    fixture.solr.runOutOfTimeIn(request -> true);
    TranslatedQuery tolerant = query("'{\"shards.tolerant\":true,\"timeAllowed\":50}'");

    ScopedResult<Boolean> partial =
        fixture
            .inScope(
                scope ->
                    scope
                        .authorize(tolerant)
                        .thenCompose(first -> scope.authorize(query("'*:*'")))
                        .thenCompose(second -> scope.send("/select", new SolrParameters()))
                        .thenApply(reply -> scope.isPartial()))
            .join();

    assertThat(partial.value()).isTrue();
    assertThat(fixture.solr.requests.get(0).get("timeAllowed")).isEqualTo("50");
    assertThat(fixture.solr.requests.get(0).get("shards.tolerant")).isEqualTo("true");
  }

  private TranslatedQuery query(String literal) {
    return fixture
        .prepare(literal)
        .bind(fixture.table, BoundValues.NONE, ClientKind.OTHER)
        .join()
        .solr();
  }

  private static List<Hit> hits(int count) {
    return IntStream.range(0, count)
        .mapToObj(NotesTable::key)
        .map(key -> new Hit(key.solrId(), key, Map.of(), Map.of()))
        .toList();
  }
}
