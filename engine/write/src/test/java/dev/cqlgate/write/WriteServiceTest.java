package dev.cqlgate.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.catalog.InMemoryCatalog;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.session.CassandraException;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriteServiceTest {
  private static final TableShape NOTES =
      TableShape.of(
          new TableId("ks", "notes"),
          new UUID(0, 1),
          List.of(
              new Column("id", DataTypes.UUID, Column.Kind.PARTITION_KEY),
              new Column("body", DataTypes.TEXT, Column.Kind.REGULAR)));
  private static final String INSERT =
      "INSERT INTO ks.notes (id, body) VALUES (00000000-0000-0000-0000-000000000007, 'x')";
  private static final RequestId ID = new RequestId("test", 1, 1);
  private static final QueryResult APPLIED = new QueryResult(List.of(), List.of(), List.of(), null);

  private final FakeSession session = new FakeSession();
  private final InMemoryCatalog catalog = new InMemoryCatalog().index(NOTES);
  private final InFlightWrites inFlight = new InFlightWrites();
  private final List<DirtyMark> marks = new ArrayList<>();
  private final List<Outcome> outcomes = new ArrayList<>();
  private final CompletableFuture<PendingWrite> journalled = new CompletableFuture<>();
  private final WriteService service =
      new WriteService(
          new WritePlanner(new StatementParser(8), new SimpleMeterRegistry()),
          catalog,
          (written, consistency, bytes) -> {
            marks.addAll(written);
            return journalled;
          },
          inFlight);

  @Test
  void aWriteIsSentOnlyOnceJournalledAndCompletesOnlyOnceReported() {
    CompletableFuture<List<Outcome>> seenByClient =
        execute(INSERT).thenApply(result -> List.copyOf(outcomes));
    assertThat(marks).singleElement().matches(mark -> mark.prefix() != null);
    assertThat(session.writes).isEmpty();

    journalled.complete(outcomes::add);
    assertThat(session.writes).extracting(FakeSession.Write::cql).containsExactly(INSERT);
    assertThat(seenByClient).isNotDone();

    session.writes.get(0).result().complete(APPLIED);
    assertThat(seenByClient).isCompletedWithValue(List.of(Outcome.APPLIED));
  }

  @Test
  void aGeneratedKeyIsTheSameInTheJournalAndInCassandra() {
    journalled.complete(outcomes::add);
    assertThat(execute("INSERT INTO ks.notes (id) VALUES (uuid())")).isNotDone();
    FakeSession.Write sent = session.writes.get(0);
    assertThat(sent.cql()).doesNotContain("uuid()");
    assertThat(sent.values()).isEqualTo(BoundValues.positional(marks.get(0).prefix().cells()));
  }

  @Test
  void onlyAnErrorBeforeAnyChangeCountsAsRefused() {
    journalled.complete(outcomes::add);
    List<Throwable> failures =
        List.of(
            new CassandraException(
                ErrorKind.INVALID, false, new RuntimeException("no such column")),
            new CassandraException(ErrorKind.UNAVAILABLE, true, new RuntimeException("timed out")),
            new IllegalStateException("a bug"));
    for (Throwable failure : failures) {
      CompletableFuture<QueryResult> result = execute(INSERT);
      session.writes.remove(0).result().completeExceptionally(failure);
      assertThatThrownBy(result::join).cause().isSameAs(failure);
    }
    assertThat(outcomes).containsExactly(Outcome.REFUSED, Outcome.UNKNOWN, Outcome.UNKNOWN);
  }

  @Test
  void aSenderThatThrowsStillEndsItsWrite() {
    journalled.complete(outcomes::add);
    assertThat(
            service.sendForWholeTable(
                session,
                ID,
                NOTES.id(),
                () -> {
                  throw new IllegalStateException();
                }))
        .isCompletedExceptionally();
    assertThat(marks).containsExactly(DirtyMark.everyRow(NOTES.id()));
    assertThat(outcomes).containsExactly(Outcome.UNKNOWN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TRUNCATE ks.notes",
        "ALTER TABLE ks.notes DROP body",
        "DELETE FROM notes WHERE id = ?",
        "BEGIN BATCH DELETE FROM ks.other WHERE id = ?; DELETE FROM notes WHERE id = ?; APPLY BATCH"
      })
  void aStatementThatCouldChangeRowsUnseenIsNotSent(String cql) {
    assertThatThrownBy(execute(cql)::join).matches(RequestException::isInvalidStatement);
    assertThat(session.writes).isEmpty();
  }

  @Test
  void aBuildWaitsForAWriteThatBeganBeforeItsIndexEvenIfThatIsCancelled() {
    catalog.index();
    execute(INSERT).cancel(false);
    assertThat(marks).isEmpty();

    catalog.index(NOTES);
    CompletableFuture<Void> settled = inFlight.settled();
    assertThat(execute(INSERT)).isNotDone();
    assertThat(marks).hasSize(1);
    assertThat(settled).isNotDone();

    session.writes.get(0).result().complete(APPLIED);
    assertThat(settled).isCompleted();
  }

  @Test
  void noWriteBeginsOnceTheGatewayDrains() {
    inFlight.drain(Duration.ZERO);
    assertThatThrownBy(execute(INSERT)::join).hasMessageContaining("shutting down");
    assertThat(marks).isEmpty();
  }

  private CompletableFuture<QueryResult> execute(String cql) {
    return service.execute(
        session, new WriteRequest(ID, cql, BoundValues.NONE, ConsistencyLevel.ONE));
  }
}
