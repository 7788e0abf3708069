package dev.cqlgate.solrapi.update;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;

/** Runs the changes of one update in their order. Only the session's thread may use it. */
final class UpdateRun {
  private static final Executor NEXT_MILLISECOND =
      CompletableFuture.delayedExecutor(1, TimeUnit.MILLISECONDS, Runnable::run);

  /** A delete by query, or a series of changes to rows. */
  private record Step(int first, int end, Optional<QueryDelete> delete) {}

  private final UpdateServices services;
  private final ApiRequest request;
  private final TableShape table;
  private final UpdateOptions options;
  private final IntSupplier maxInFlight;
  private final RowStatements statements;
  private final List<Change> changes;
  private final List<Step> steps = new ArrayList<>();

  UpdateRun(
      UpdateServices services,
      ApiRequest request,
      TableShape table,
      UpdateOptions options,
      IntSupplier maxInFlight,
      List<Change> changes) {
    this.services = services;
    this.request = request;
    this.table = table;
    this.options = options;
    this.maxInFlight = maxInFlight;
    this.statements = new RowStatements(table, options.ttlSeconds());
    this.changes = changes;
    int first = 0;
    for (int i = 0; i < changes.size(); i++) {
      if (changes.get(i) instanceof Change.ByQuery delete) {
        steps.add(new Step(first, i, Optional.empty()));
        steps.add(new Step(i, i + 1, Optional.of(newDelete(delete.query()))));
        first = i + 1;
      }
    }
    steps.add(new Step(first, changes.size(), Optional.empty()));
  }

  /** Checks the queries of the deletes, for which the table and Solr must be asked. */
  CompletableFuture<Void> check() {
    List<QueryDelete> deletes = steps.stream().flatMap(step -> step.delete.stream()).toList();
    return Futures.inTurn(deletes, QueryDelete::check).thenAccept(checked -> {});
  }

  /**
   * A failure says what was written.
   *
   * <p>Cassandra's timestamps count milliseconds, and drivers' count microseconds or start each
   * millisecond anew. So an update shares no millisecond with its caller's writes before and after.
   */
  CompletableFuture<Void> run(long arrivalMillis) {
    return after(arrivalMillis)
        .thenCompose(later -> Futures.inTurn(steps, this::run))
        .thenCompose(written -> after(services.clock().millis()));
  }

  private CompletableFuture<Void> after(long millis) {
    return services.clock().millis() != millis
        ? CompletableFuture.allOf()
        : CompletableFuture.runAsync(() -> {}, NEXT_MILLISECOND)
            .thenRunAsync(() -> {}, request.session().executor());
  }

  private CompletableFuture<Void> run(Step step) {
    if (step.delete.isPresent()) {
      QueryDelete delete = step.delete.get();
      return delete
          .run()
          .exceptionally(
              failure -> {
                throw stopped(
                    failure,
                    step.end,
                    1,
                    "Unfinished: %s, a delete by query that %s. "
                        .formatted(step.end, delete.describeProgress()));
              });
    }
    RowWriter writer =
        newWriter(
            changes.subList(step.first, step.end).stream()
                .map(change -> statements.of((Change.OfRow) change))
                .iterator());
    return writer
        .run()
        .exceptionally(
            failure -> {
              throw stopped(
                  failure,
                  step.first + writer.sent(),
                  writer.refused().size() + writer.doubtful().size(),
                  listed("Refused", step, writer.refused())
                      + listed("Perhaps applied", step, writer.doubtful()));
            });
  }

  private static String listed(String outcome, Step step, List<Integer> positions) {
    return positions.isEmpty()
        ? ""
        : positions.stream()
            .sorted()
            .map(position -> Integer.toString(step.first + position + 1))
            .collect(Collectors.joining(", ", outcome + ": ", ". "));
  }

  private RequestException stopped(Throwable failure, int sent, int failed, String exceptions) {
    String unsent = sent < changes.size() ? "Not sent: %s and later.".formatted(sent + 1) : "";
    return UpdateErrors.withOutcome(
        failure,
        "Of the update's %s adds and deletes, %s were applied: all but these, counted from 1. %s%s"
            .formatted(changes.size(), sent - failed, exceptions, unsent)
            .strip());
  }

  private QueryDelete newDelete(String query) {
    MatchReader matches = new MatchReader(services, request, table, options, query);
    return new QueryDelete(
        services, request.session(), table.id(), options, matches, statements, this::newWriter);
  }

  private RowWriter newWriter(Iterator<RowStatements.Bound> writes) {
    return new RowWriter(services, request, options.consistency(), maxInFlight, writes);
  }
}
