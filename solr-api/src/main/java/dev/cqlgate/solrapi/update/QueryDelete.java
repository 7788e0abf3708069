package dev.cqlgate.solrapi.update;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.search.SearchErrorCode;
import dev.cqlgate.search.SearchException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.TableId;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/** Deletes every row that a query matches. Only the session's thread may use it. */
final class QueryDelete {
  private static final int PAGE_ROWS = 500;

  /** Outdated hits are indexed again and looked at anew, in so many passes that gain nothing. */
  private static final int MAX_FRUITLESS_PASSES = 3;

  private final UpdateServices services;
  private final UserSession session;
  private final TableId table;
  private final UpdateOptions options;
  private final MatchReader matches;
  private final RowStatements statements;
  private final Function<Iterator<RowStatements.Bound>, RowWriter> writers;
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private int pageRows = PAGE_ROWS;
  private long deleted;
  private long doubtful;
  private long outdated;
  private long fewestOutdated = Long.MAX_VALUE;
  private int fruitlessPasses;

  QueryDelete(
      UpdateServices services,
      UserSession session,
      TableId table,
      UpdateOptions options,
      MatchReader matches,
      RowStatements statements,
      Function<Iterator<RowStatements.Bound>, RowWriter> writers) {
    this.services = services;
    this.session = session;
    this.table = table;
    this.options = options;
    this.matches = matches;
    this.statements = statements;
    this.writers = writers;
  }

  /** Fails for what would keep the delete from running. It first waits for a build or a repair. */
  CompletableFuture<Void> check() {
    boolean behind = services.freshness().searchWarning(table).isPresent();
    return (behind ? commit() : CompletableFuture.allOf()).thenCompose(ready -> matches.check());
  }

  CompletableFuture<Void> run() {
    startPass();
    return done;
  }

  /** What it did before it failed, as a clause. */
  String describeProgress() {
    return "had deleted %s rows%s"
        .formatted(deleted, doubtful == 0 ? "" : " and perhaps " + doubtful + " more");
  }

  private void startPass() {
    outdated = 0;
    after(commit(), committed -> readPage(MatchReader.FIRST_CURSOR));
  }

  private CompletableFuture<Void> commit() {
    return services
        .commit(session, table)
        .exceptionallyCompose(
            failure -> {
              if (!options.allowsPartialDeletes()) {
                return failedFuture(failure);
              }
              options.warn("The index had not caught up, so matching rows may remain.");
              return CompletableFuture.allOf();
            });
  }

  private void readPage(String cursor) {
    after(
        readFitting(cursor),
        page ->
            after(
                delete(page), gone -> page.next().ifPresentOrElse(this::readPage, this::endPass)));
  }

  /** Only a failure tells that the rows are too large for a page of this size. */
  private CompletableFuture<MatchReader.Page> readFitting(String cursor) {
    return matches
        .read(cursor, pageRows)
        .exceptionallyCompose(
            failure -> {
              if (pageRows > 1
                  && Futures.unwrap(failure) instanceof SearchException error
                  && error.code() == SearchErrorCode.TOO_COSTLY) {
                pageRows = Math.max(1, pageRows / 4);
                return readFitting(cursor);
              }
              return failedFuture(failure);
            });
  }

  /** A write that comes after a row was compared has a later timestamp, and so outlives it. */
  private CompletableFuture<Void> delete(MatchReader.Page page) {
    outdated += page.outdated().size();
    page.outdated().forEach(key -> services.freshness().recheck(table, key));
    RowWriter writer =
        writers.apply(
            page.current().stream()
                .map(key -> statements.deleteAsOf(key, page.asOfMicros()))
                .iterator());
    return writer
        .run()
        .whenComplete(
            (none, failure) -> {
              doubtful += writer.doubtful().size();
              deleted += writer.sent() - writer.doubtful().size() - writer.refused().size();
            });
  }

  private void endPass() {
    fruitlessPasses += outdated < fewestOutdated ? 0 : 1;
    fewestOutdated = Math.min(fewestOutdated, outdated);
    if (outdated > 0 && fruitlessPasses < MAX_FRUITLESS_PASSES) {
      startPass();
      return;
    } else if (outdated > 0) {
      options.warn(
          "A delete by query kept %s rows, because they changed while it ran.".formatted(outdated));
    }
    done.complete(null);
  }

  /** Unlike a chain of futures, this holds nothing of the pages that are done. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure goes to the delete's own future.
  private <T> void after(CompletableFuture<T> step, Consumer<T> next) {
    step.thenAccept(next)
        .whenComplete(
            (none, failure) -> {
              if (failure != null) {
                done.completeExceptionally(Futures.unwrap(failure));
              }
            });
  }
}
