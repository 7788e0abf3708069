package dev.cqlgate.indexer.transfer;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.metadata.Node;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.indexer.transfer.DocumentWriter.Change;
import dev.cqlgate.indexer.transfer.SolrIndex.Lookup;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.types.RowKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;

/**
 * Makes the documents of one collection match their rows, however many threads and gateways do the
 * same at once. Every method blocks. Thread-safe.
 *
 * <p>Two rules keep an old read from outlasting a newer one, and neither needs a clock.
 *
 * <ol>
 *   <li>A copier looks up a document's version, then reads the row, then writes on the condition
 *       that the version is unchanged. So writing a document makes all older reads of it fail.
 *   <li>That is no help where there is nothing to write: the row has no document, or the document
 *       is right already. There a copier moves the <em>fence</em>, a document of no row, and then
 *       looks at the document. Every copier checks the fence after it has written, and looks at its
 *       rows again if it has moved. An old write either lands before the move, and is seen, or
 *       after it, and is checked.
 * </ol>
 */
public final class RowIndexer {
  private static final int MANY_ROWS = 100;

  private final Generation generation;
  private final FetchSize fetchSize;
  private final IndexingListener listener;
  private final TableReader reader;
  private final SolrIndex index;
  private final DocumentWriter writer;

  /** For a build's documents, which nobody expects to find before it ends. */
  private final DocumentWriter unhurriedWriter;

  /** Whether the last fetch was of many rows that were all new, as during a load. */
  private volatile boolean onlyNewRows;

  /**
   * The two back ends.
   *
   * @param level at which rows are read, where enough replicas are up
   * @param pageRows the most rows to ask for in one page
   * @param largeRow see {@link FetchSize}
   * @param expiries empty where the service account may not create that table
   */
  public record Backends(
      CqlSession session,
      ConsistencyLevel level,
      int pageRows,
      ReentrantLock largeRow,
      Optional<ExpiryTable> expiries,
      SolrCluster solr) {
    /** Whether every node can select the TTLs of a collection's elements, as Cassandra 5.0 can. */
    public boolean showsElementTtls() {
      return session.getMetadata().getNodes().values().stream()
          .map(Node::getCassandraVersion)
          .filter(Objects::nonNull)
          .allMatch(version -> version.getMajor() >= 5);
    }
  }

  /**
   * Makes a copier that is good for as long as {@link Backends#showsElementTtls} stays as given.
   */
  public RowIndexer(
      Backends backends,
      boolean elementTtls,
      Generation generation,
      FetchSize fetchSize,
      IndexingListener listener) {
    this.generation = generation;
    this.fetchSize = fetchSize;
    this.listener = listener;
    this.reader = new TableReader(backends, elementTtls, generation, fetchSize);
    this.index = new SolrIndex(backends.solr(), generation.collection());
    this.writer =
        new DocumentWriter(
            index, generation.mapper(), listener, generation.schema().config().commitTime());
    this.unhurriedWriter = new DocumentWriter(index, generation.mapper(), listener, Duration.ZERO);
  }

  public Generation generation() {
    return generation;
  }

  public SolrIndex index() {
    return index;
  }

  /** Brings the documents of these canonical keys up to date. */
  public void copy(List<RowKey> keys) {
    fetchSize.split(keys, this::copyFetch);
  }

  /** The usual case, in which every row has changed and nobody interferes, leaves the fence be. */
  private void copyFetch(List<RowKey> keys) {
    // Taking the documents for absent spares their look-up. A guess or a glance that is wrong fails
    // a condition, or is found out by the second look.
    Lookup stored = index.glance(onlyNewRows ? List.of() : keys);
    Plan plan = plan(keys, stored);
    boolean written = writer.tryAll(plan.changes) && writer.tryDelete(plan.extra);
    onlyNewRows = written && stored.byId().isEmpty() && plan.changes.size() >= MANY_ROWS;
    if (!written) {
      index.moveFence();
      reconcile(keys);
      return;
    }
    List<RowKey> open = new ArrayList<>();
    if (!plan.touched.isEmpty() && index.fence() != stored.fence()) {
      open.addAll(plan.touched);
    }
    if (!plan.expected.isEmpty()) {
      index.moveFence();
      Lookup after = index.lookUp(plan.expected.keySet());
      plan.expected.forEach(
          (key, document) -> {
            if (!document.equals(Optional.ofNullable(after.of(key)))) {
              open.add(key);
            }
          });
    }
    reconcile(open.stream().distinct().toList());
  }

  /** Call this before {@link #mend}: once for any number of scopes, and again after a failure. */
  public void prepareToMend() {
    index.moveFence();
    index.makeSearchable();
  }

  /** The searchable documents that may belong to the scope. */
  public long countDocuments(Scope scope) {
    return index.list(scope.filter(), 0).total();
  }

  /**
   * Adds, rewrites and deletes documents until the scope's match its rows.
   *
   * @param throttle is told the size of each page, and may wait or throw
   */
  public Scanned mend(Scope scope, IntConsumer throttle) {
    long fence = index.fence();
    boolean building = generation.build().isPresent() && scope instanceof Scope.Tokens;
    DocumentWriter adder = building ? unhurriedWriter : writer;
    Comparison.Findings mender =
        new Comparison.Findings() {
          @Override
          public void missing(List<TableRow> rows) {
            List<Change> additions = rows.stream().map(row -> new Change(row, null)).toList();
            if (!adder.writeEach(additions) || index.fence() != fence) {
              reconcile(rows.stream().map(TableRow::key).toList());
            }
          }

          @Override
          public void suspect(List<RowKey> keys) {
            reconcile(keys);
          }

          @Override
          public void unreadable(RowKey prefix, String reason) {
            listener.unreadable(prefix, reason);
          }
        };
    return new Comparison(reader, index, generation.mapper(), fetchSize, throttle, mender)
        .run(scope);
  }

  /** A rough count of the table's rows or of the collection's documents, whichever is greater. */
  public long estimateSize() {
    return Math.max(reader.estimateRows(), index.list("*:*", 0).total());
  }

  /** Compares without writing. */
  public Inspector inspector() {
    return new Inspector(reader, index, generation.mapper(), fetchSize);
  }

  /** Only for rows that this copier has written, or for which it has moved the fence. */
  private void reconcile(List<RowKey> keys) {
    fetchSize.split(
        keys,
        fetch -> {
          List<RowKey> open = fetch;
          while (!open.isEmpty()) {
            open = reconcileOnce(open);
          }
        });
  }

  /** Returns the keys to look at again. Whoever beats it to a document follows the rules too. */
  private List<RowKey> reconcileOnce(List<RowKey> keys) {
    Lookup stored = index.lookUp(keys);
    Plan plan = plan(keys, stored);
    if (plan.touched.isEmpty()) {
      return List.of();
    }
    boolean sure =
        writer.writeEach(plan.changes)
            && writer.tryDelete(plan.extra)
            && index.fence() == stored.fence();
    return sure ? List.of() : plan.touched;
  }

  /** Reads the rows, which must come after the look-up of their documents. */
  private Plan plan(List<RowKey> keys, Lookup stored) {
    KeyReader.Found found = reader.read(keys);
    if (!found.weakened.isEmpty()) {
      listener.weaklyRead(found.weakened);
    }
    found.unreadable.forEach(listener::unreadable);
    Plan plan = new Plan();
    for (RowKey key : keys) {
      TableRow row = found.rows.get(key);
      StoredDocument document = stored.of(key);
      if (row != null && (document == null || !document.fits(row, generation.mapper()))) {
        plan.changes.add(new Change(row, document));
        plan.touched.add(key);
      } else if (row != null) {
        plan.expected.put(key, Optional.ofNullable(document));
      } else if (!found.unreadable.containsKey(key)) {
        plan.expected.put(key, Optional.empty());
        if (document != null) {
          plan.extra.add(document);
          plan.touched.add(key);
        }
      }
    }
    return plan;
  }

  /** What it takes to make some documents match their rows. */
  private static final class Plan {
    final List<Change> changes = new ArrayList<>();
    final List<StoredDocument> extra = new ArrayList<>();

    /** The keys of both. */
    final List<RowKey> touched = new ArrayList<>();

    /** The keys that get no new version, with what Solr should hold for each in the end. */
    final Map<RowKey, Optional<StoredDocument>> expected = new HashMap<>();
  }
}
