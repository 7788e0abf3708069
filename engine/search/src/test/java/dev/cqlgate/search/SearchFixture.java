package dev.cqlgate.search;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.catalog.InMemoryCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.translator.ClientKind;
import dev.cqlgate.translator.SearchPlan;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/** The search service over a fake Solr and a fake table. Everything runs on the test's thread. */
final class SearchFixture implements IndexFreshness {
  static final Duration TIMEOUT = Duration.ofSeconds(8);
  static final int MAX_IN_FLIGHT = 8;
  static final int PAGE_ROWS = 300;
  static final int PAGE_BYTES = 256 << 10;

  final FakeSolr solr = new FakeSolr();
  final NotesTable table = new NotesTable();
  final ManualClock clock = new ManualClock();
  final MeterRegistry meters = new SimpleMeterRegistry();
  final InMemoryCatalog catalog = new InMemoryCatalog().index(NotesTable.SHAPE);
  final Set<RowKey> rechecked = new HashSet<>();
  final List<TableId> committed = new ArrayList<>();
  CompletableFuture<Void> commit = CompletableFuture.allOf();
  ClientKind client = ClientKind.OTHER;
  Optional<String> warning = Optional.empty();

  SearchPlanner planner = new SearchPlanner(catalog, new SearchPlan.Options(true, 8, false));
  private final SearchService service =
      new SearchService(
          solr,
          catalog,
          this,
          new Permissions(clock),
          new SearchLimits(
              TIMEOUT, Duration.ofHours(1), MAX_IN_FLIGHT, PAGE_ROWS, PAGE_BYTES, 20, 256 << 20),
          clock,
          meters);

  /** Adds the rows from zero on, to the table and to the index. */
  void fill(int count) {
    for (int id = 0; id < count; id++) {
      table.rows.put(id, "note");
      solr.add(id);
    }
  }

  /** Takes what follows {@code solr_query =}. */
  PreparedSearch prepare(String rest) {
    String cql = "SELECT * FROM ks.notes WHERE solr_query = " + rest;
    return planner.prepare(
        (Select) new StatementParser(8).parse(cql).statement(), cql, NotesTable.SHAPE.id());
  }

  CompletableFuture<SearchResult> search(
      PreparedSearch search, int pageSize, ByteBuffer pagingState) {
    return service.search(
        table,
        new SearchRequest(
            new RequestId("test", 1, 1),
            search,
            BoundValues.NONE,
            ConsistencyLevel.LOCAL_ONE,
            pageSize,
            pagingState,
            false,
            client));
  }

  <T> CompletableFuture<ScopedResult<T>> inScope(Function<SearchScope, CompletableFuture<T>> task) {
    SearchIndex index = catalog.snapshot().find(NotesTable.SHAPE.id()).orElseThrow();
    return service.inScope(
        table, new ScopedRequest(new RequestId("test", 1, 1), index, "", 0), task);
  }

  /** The ids of each page. The action gets those of every page but the last. */
  List<List<Integer>> pages(String rest, int pageSize, Consumer<List<Integer>> betweenPages) {
    PreparedSearch search = prepare(rest);
    List<List<Integer>> pages = new ArrayList<>();
    ByteBuffer state = null;
    do {
      SearchResult page = search(search, pageSize, state).join();
      pages.add(page.rows().stream().map(row -> row.get(0).duplicate().getInt()).toList());
      page.release().run();
      state = page.pagingState();
      if (state != null) {
        betweenPages.accept(pages.get(pages.size() - 1));
      }
    } while (state != null);
    return pages;
  }

  double bytesInUse() {
    return meters.get("cqlgate.search.memory.bytes").gauge().value();
  }

  @Override
  public CompletableFuture<Void> commit(TableId id, Duration timeout) {
    committed.add(id);
    return commit;
  }

  @Override
  public Optional<String> searchWarning(TableId id) {
    return warning.map(text -> text.replace("$T", id.name()));
  }

  @Override
  public void recheck(TableId id, RowKey key) {
    rechecked.add(key);
  }
}
