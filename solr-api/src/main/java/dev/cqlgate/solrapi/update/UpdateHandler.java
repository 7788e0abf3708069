package dev.cqlgate.solrapi.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.driver.api.core.type.DataTypes;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.search.RequestMemory;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.update.body.BodyFormat;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.write.InFlightWrites;
import dev.cqlgate.write.WriteRequest;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves {@code /update}. It checks all of a request before it writes any of it, as its user. No
 * method but {@link #drain} blocks.
 */
@ThreadSafe
public final class UpdateHandler {
  private static final Logger LOG = LoggerFactory.getLogger(UpdateHandler.class);

  private static final String STREAM_BODY = "stream.body";
  private static final List<String> TYPE_PARAMETERS =
      List.of("update.contentType", "stream.contentType");

  /** The writes in flight: of all updates together, and the bounds on the share of each. */
  private static final int WRITES_IN_ALL = 256;

  private static final int MAX_WRITES = 64;
  private static final int MIN_WRITES = 2;

  private static final int FORM_START_BYTES = 256;

  /** A first line such as {@code sep=;} starts a spreadsheet's CSV. */
  private static final Pattern FORM_START = Pattern.compile("&*[\\w.%-]+=(?!.?\\R)");

  private final UpdateServices services;
  private final CommitTimers timers;
  private final InFlightWrites updates = new InFlightWrites();
  private final AtomicInteger writing = new AtomicInteger();

  public UpdateHandler(UpdateServices services) {
    this.services = services;
    this.timers = new CommitTimers(this::commitInBackground, services.clock());
  }

  /** Whether it serves a path, which has no slash at its end. */
  public static boolean serves(String path) {
    return path.equals("/update") || BodyFormat.hasPath(path);
  }

  /** Whether a body that is labelled as a form is one. By default curl labels every body so. */
  public static boolean isForm(ByteBuffer body) {
    ByteBuffer start = body.slice(body.position(), Math.min(body.remaining(), FORM_START_BYTES));
    return FORM_START.matcher(StandardCharsets.ISO_8859_1.decode(start)).lookingAt();
  }

  /**
   * Runs an update, whose parameters must not include those of the reply's format. It fails with a
   * {@link RequestException} that says what was written.
   */
  public CompletableFuture<UpdateResult> update(ApiRequest request, SearchIndex index) {
    long arrivalMillis = services.clock().millis();
    RequestMemory memory = services.searches().openAccount(request.session(), services.timeout());
    return updates
        .track(
            () ->
                completedFuture(request)
                    .thenComposeAsync(
                        own -> check(own, index, memory), request.session().executor())
                    .exceptionally(
                        failure -> {
                          throw UpdateErrors.withOutcome(failure, "Nothing was written.");
                        })
                    .thenCompose(checked -> run(request, index, checked, arrivalMillis)))
        .whenComplete((result, failure) -> memory.close());
  }

  /** Refuses further updates, and blocks until the others have ended or the time is up. */
  public void drain(Duration timeout) {
    updates.drain(timeout);
  }

  private record Checked(UpdateOptions options, UpdateRun run) {}

  private CompletableFuture<Checked> check(
      ApiRequest request, SearchIndex index, RequestMemory memory) {
    Optional<Content> body = body(request);
    Optional<BodyFormat> format = body.map(given -> BodyFormat.of(request.path(), given));
    UpdateOptions options =
        new UpdateOptions(
            request.parameters(),
            name ->
                name.equals(STREAM_BODY)
                    || TYPE_PARAMETERS.contains(name)
                    || format.filter(own -> own.accepts(name)).isPresent());
    if (body.isEmpty() && !options.commits()) {
      throw RequestException.invalid(
          "The update has no content. POST documents or commands, or give commit=true");
    }
    return requireModify(request, index.shape(), options)
        .thenCompose(
            allowed ->
                body.isEmpty()
                    ? completedFuture(List.<Change>of())
                    : new BodyPlanner(
                            services,
                            request,
                            index,
                            body.get(),
                            format.orElseThrow(),
                            options,
                            memory)
                        .plan())
        .thenCompose(
            changes -> {
              requireWritable(index.shape(), changes);
              UpdateRun run =
                  new UpdateRun(
                      services, request, index.shape(), options, this::maxInFlight, changes);
              return run.check().thenApply(valid -> new Checked(options, run));
            });
  }

  private CompletableFuture<UpdateResult> run(
      ApiRequest request, SearchIndex index, Checked checked, long arrivalMillis) {
    UpdateOptions options = checked.options;
    writing.incrementAndGet();
    return Futures.catching(() -> checked.run.run(arrivalMillis))
        .whenComplete(
            (none, failure) -> {
              writing.decrementAndGet();
              options.commitWithin().ifPresent(within -> promise(index, within));
            })
        .thenCompose(
            written -> options.commits() ? commit(request, index) : CompletableFuture.allOf())
        .thenApply(done -> new UpdateResult(options.warnings()));
  }

  /** The body, which {@code stream.body} can stand for. */
  private static Optional<Content> body(ApiRequest request) {
    Parameters parameters = request.parameters();
    List<Content> bodies = new ArrayList<>();
    request.content().ifPresent(bodies::add);
    for (String text : parameters.all(STREAM_BODY)) {
      bodies.add(new Content("; charset=UTF-8", ByteBuffer.wrap(text.getBytes(UTF_8))));
    }
    bodies.removeIf(body -> body.length() == 0);
    if (bodies.size() > 1) {
      throw RequestException.invalid("An update takes one body, or else one stream.body");
    }
    Optional<String> type =
        TYPE_PARAMETERS.stream().flatMap(name -> parameters.text(name).stream()).findFirst();
    return bodies.stream()
        .findFirst()
        .map(
            body ->
                type.map(
                        named ->
                            new Content(
                                named + body.type().replaceFirst("^[^;]*", ""), body.bytes()))
                    .orElse(body));
  }

  private CompletableFuture<?> requireModify(
      ApiRequest request, TableShape table, UpdateOptions options) {
    String nothing = new RowStatements(table, Optional.empty()).deleteNothing();
    WriteRequest probe =
        new WriteRequest(request.id(), nothing, BoundValues.NONE, options.consistency());
    return services.inTime(request.session(), services.writes().execute(request.session(), probe));
  }

  private static void requireWritable(TableShape table, List<Change> changes) {
    if (!changes.isEmpty()
        && table.others().stream().anyMatch(column -> column.type().equals(DataTypes.COUNTER))) {
      throw RequestException.invalid(
          "%s is a table of counters, whose rows cannot be replaced. Use CQL"
              .formatted(table.id()));
    }
  }

  private int maxInFlight() {
    return Math.max(MIN_WRITES, Math.min(MAX_WRITES, WRITES_IN_ALL / Math.max(1, writing.get())));
  }

  private CompletableFuture<Void> commit(ApiRequest request, SearchIndex index) {
    return services
        .commit(request.session(), index.table())
        .exceptionally(
            failure -> {
              throw UpdateErrors.withOutcome(failure, "Every add and delete is in the table.");
            });
  }

  /** The index's own commits keep a promise of twice their time. */
  private void promise(SearchIndex index, Duration within) {
    if (within.compareTo(index.schema().config().commitTime().multipliedBy(2)) < 0) {
      timers.promise(index.table(), within);
    }
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // Nobody waits, and the index's status shows its lag.
  private void commitInBackground(TableId table) {
    Futures.catching(() -> services.freshness().commit(table, services.timeout()))
        .whenComplete(
            (done, failure) -> {
              if (failure != null) {
                LOG.debug("The commit of {} for commitWithin failed", table, failure);
              }
            });
  }
}
