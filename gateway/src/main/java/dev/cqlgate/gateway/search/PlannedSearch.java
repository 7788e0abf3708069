package dev.cqlgate.gateway.search;

import com.datastax.oss.driver.api.core.DefaultConsistencyLevel;
import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.QueryOptions;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.gateway.statement.Caller;
import dev.cqlgate.gateway.statement.LocalStatement;
import dev.cqlgate.gateway.statement.StatementShape;
import dev.cqlgate.indexer.catalog.SearchIndex;
import dev.cqlgate.translator.SearchPlan;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/** A search of one index, planned once for all its executions. */
final class PlannedSearch implements LocalStatement {
  /** A request as bytes and as text, for each byte of it. */
  private static final int ARRIVAL_COPIES = 3;

  /** Those, its parsed form, its translation and the encoded request to Solr. */
  private static final int REQUEST_COPIES = 16;

  private static final int OPERAND_BYTES = 300;

  /** Requests that hold less may wait uncounted, since search.in_flight bounds their number. */
  private static final int UNCOUNTED_BYTES = 12 << 10;

  private final SearchContext context;
  private final SearchIndex index;
  private final SearchPlan plan;
  private final String text;
  private final boolean explain;
  private final Arguments arguments;
  private final ResultShape shape;

  PlannedSearch(
      SearchContext context, SearchIndex index, SearchPlan plan, String text, boolean explain) {
    this.context = context;
    this.index = index;
    this.plan = plan;
    this.text = text;
    this.explain = explain;
    this.arguments = new Arguments(plan, text, index.shape());
    this.shape = new ResultShape(plan.fetch());
  }

  @Override
  public CompletableFuture<StatementShape> describe(Caller caller) {
    return caller
        .prepare(plan.fetch().ofNoRows())
        .thenCompose(
            selectList -> {
              List<ColumnSpec> columns = columns(selectList.resultMetadata.columnSpecs);
              return arguments
                  .describe(caller, selectList.variablesMetadata.columnSpecs)
                  .thenApply(variables -> new StatementShape(variables, columns));
            })
        .exceptionallyCompose(failure -> CompletableFuture.failedFuture(forClient(failure)));
  }

  @Override
  public CompletableFuture<Reply> run(Caller caller, QueryOptions options) {
    checkConsistency(options.consistency());
    SearchMonitor.Watch watch = context.monitor().watch(index.table(), text);
    SearchMemory.Account memory =
        context.memory().open(context.settings().timeout(), caller.eventLoop());
    return context
        .admission()
        .admit(
            caller,
            () ->
                chargeRequest(options, memory)
                    .thenCompose(
                        charged -> context.permissions().requireSelect(caller, index.shape()))
                    .thenCompose(allowed -> arguments.resolve(caller, options.values()))
                    .thenCompose(values -> execute(caller, options, values, watch, memory)))
        // On the event loop, the answer is queued in the same task.
        .handleAsync(
            (reply, failure) -> {
              if (failure != null) {
                memory.close();
                watch.failed(CqlError.unwrap(failure));
                throw new CompletionException(forClient(failure));
              }
              caller.afterAnswers(memory::close);
              watch.succeeded();
              return reply;
            },
            caller.eventLoop());
  }

  /** What a large request holds already must be counted before it may wait for the rest. */
  private CompletableFuture<Void> chargeRequest(QueryOptions options, SearchMemory.Account memory) {
    long length = text.length() + options.values().length();
    long arrived = ARRIVAL_COPIES * length + (long) OPERAND_BYTES * plan.operands().size();
    long rest = (REQUEST_COPIES - ARRIVAL_COPIES) * length;
    if (arrived + rest > context.memory().searchLimit()) {
      throw context.memory().tooLarge();
    }
    if (arrived < UNCOUNTED_BYTES) {
      return memory.charge(arrived + rest);
    }
    if (!memory.tryCharge(arrived)) {
      throw SearchMemory.noRoom();
    }
    return memory.charge(rest);
  }

  private List<ColumnSpec> columns(List<ColumnSpec> ofSelectList) {
    List<ColumnSpec> columns =
        plan.summaryColumns()
            .map(summary -> ResultShape.specs(summary, index.table()))
            .orElse(ofSelectList);
    return explain ? Explanation.columns(index.table()) : columns;
  }

  private CompletableFuture<Reply> execute(
      Caller caller,
      QueryOptions options,
      Arguments.Values values,
      SearchMonitor.Watch watch,
      SearchMemory.Account memory) {
    SolrSearch search = plan.bind(values.operands());
    watch.translated(search);
    Execution execution =
        new Execution(context, index, search, caller, options, values, watch, memory);
    return requireUnmask(caller, search.maskedColumns())
        .thenCompose(allowed -> explain ? explain(execution) : answer(execution));
  }

  private CompletableFuture<Reply> explain(Execution execution) {
    return shape.ask(execution).thenApply(judged -> Explanation.of(execution, plan.fetch(), shape));
  }

  private CompletableFuture<Reply> answer(Execution execution) {
    return execution
        .begin()
        .thenCompose(
            begun ->
                Summaries.answer(execution)
                    .orElseGet(() -> new Page(execution, plan.fetch(), shape).fill()));
  }

  /** Matches, order and counts would give a masked value away, one guess at a time. */
  private CompletableFuture<Void> requireUnmask(Caller caller, List<String> masked) {
    if (masked.isEmpty()) {
      return CompletableFuture.allOf();
    }
    return context
        .permissions()
        .mayUnmask(caller, index.table())
        .thenAccept(
            granted -> {
              if (!granted) {
                throw CqlError.unauthorized(
                    ("User %s has no UNMASK permission on <table %s>, so a search cannot match, sort,"
                            + " facet or highlight by the masked column %s")
                        .formatted(
                            Objects.requireNonNullElse(caller.role(), "of this connection"),
                            index.table(),
                            String.join(", ", masked)));
              }
            });
  }

  private static void checkConsistency(int code) {
    if (code == DefaultConsistencyLevel.ONE.getProtocolCode()
        || code == DefaultConsistencyLevel.LOCAL_ONE.getProtocolCode()) {
      return;
    }
    String level =
        Stream.of(DefaultConsistencyLevel.values())
            .filter(known -> known.getProtocolCode() == code)
            .map(DefaultConsistencyLevel::name)
            .findFirst()
            .orElse(Integer.toString(code));
    throw CqlError.invalid(
        "A search cannot run at consistency level " + level + ". Use ONE or LOCAL_ONE");
  }

  private static Throwable forClient(Throwable failure) {
    Throwable cause = CqlError.unwrap(failure);
    // Invalid is the one error with a message that no driver retries on another gateway.
    return cause instanceof InvalidSearchException || cause instanceof SearchTimeoutException
        ? CqlError.invalid(String.valueOf(cause.getMessage()))
        : cause;
  }
}
