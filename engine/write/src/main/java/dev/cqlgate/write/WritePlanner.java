package dev.cqlgate.write;

import com.datastax.oss.driver.api.core.uuid.Uuids;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.cql.Batch;
import dev.cqlgate.cql.Classifier;
import dev.cqlgate.cql.CqlSyntaxException;
import dev.cqlgate.cql.InsertJson;
import dev.cqlgate.cql.Modification;
import dev.cqlgate.cql.ParsedStatement;
import dev.cqlgate.cql.QualifiedName;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.TableNames;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the plans of writes to indexed tables. */
@ThreadSafe
public final class WritePlanner {
  private final StatementParser parser;
  private final WideningCounter widenings;

  public WritePlanner(StatementParser parser, MeterRegistry meters) {
    this.parser = parser;
    this.widenings = new WideningCounter(meters);
    // The first time-based UUID looks up the host's name, which must not happen on an event loop.
    ForkJoinPool.commonPool().execute(Uuids::timeBased);
  }

  /**
   * Analyses a write once, for any number of executions while the snapshot is current. A text that
   * the parser does not understand is still sent to Cassandra, and its plan marks whole tables.
   *
   * @param keyspace the one that unqualified names belong to
   * @throws RequestException if the statement passes the nesting limit
   */
  public WritePlan plan(String text, @Nullable String keyspace, CatalogSnapshot catalog) {
    return plan(text, keyspace, table -> catalog.find(table).map(IndexedTable::of));
  }

  WritePlan plan(
      String text, @Nullable String keyspace, Function<TableId, Optional<IndexedTable>> indexes) {
    Function<QualifiedName, Optional<IndexedTable>> find =
        name -> TableNames.find(name, keyspace).flatMap(indexes);
    try {
      return plan(parser.parse(text), keyspace, find);
    } catch (CqlSyntaxException fault) {
      if (fault.tooDeep()) {
        throw RequestException.invalid(Objects.requireNonNull(fault.getMessage()));
      }
      return wholeTables(Classifier.classify(text).tables(), find);
    }
  }

  private WritePlan plan(
      ParsedStatement parsed,
      @Nullable String keyspace,
      Function<QualifiedName, Optional<IndexedTable>> find) {
    List<Modification> statements =
        parsed.statement() instanceof Batch batch
            ? batch.statements()
            : List.of((Modification) parsed.statement());
    List<RowFinder> finders = new ArrayList<>();
    for (Modification statement : statements) {
      find.apply(statement.table())
          .ifPresent(table -> finders.add(finder(statement, parsed.text(), table)));
    }
    List<TypedTerm> varying = finders.stream().flatMap(RowFinder::varyingTerms).toList();
    KeyGenerator generator =
        varying.isEmpty()
            ? null
            : new KeyGenerator(
                parsed, varying, statements.stream().map(Modification::table).toList(), keyspace);
    return new WritePlan(finders, generator, widenings);
  }

  private static RowFinder finder(Modification statement, String text, IndexedTable table) {
    RowFinder rows =
        statement instanceof InsertJson insert
            ? new JsonRowFinder(insert, text, table)
            : new TermRowFinder(statement, text, table);
    return TtlRowFinder.around(rows, statement, table.shape());
  }

  private WritePlan wholeTables(
      List<QualifiedName> names, Function<QualifiedName, Optional<IndexedTable>> find) {
    List<RowFinder> finders = new ArrayList<>();
    for (QualifiedName name : names) {
      find.apply(name)
          .map(table -> AffectedRows.wholeTable(table.shape().id()))
          .ifPresent(
              rows ->
                  finders.add(
                      (session, values, generated) -> CompletableFuture.completedFuture(rows)));
    }
    return new WritePlan(finders, null, widenings);
  }
}
