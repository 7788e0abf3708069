package dev.cqlgate.solrapi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.codec.registry.CodecRegistry;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.InMemoryCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.compile.IndexCompiler;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.search.SearchLimits;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.facet.FacetCost;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** A search of a table in memory, with a Solr that answers as the test says. */
public final class FakeScope implements SearchScope {
  /** A request that went to Solr. */
  public record Sent(String handler, Map<String, List<String>> parameters) {}

  public final List<Sent> sent = new ArrayList<>();
  public final List<FacetCost> admitted = new ArrayList<>();
  public final Set<Facets.Bucket> deleted = new HashSet<>();
  public final Set<Column> columnsRead = new HashSet<>();
  public Function<Sent, NamedList<Object>> solr = request -> reply(List.of());
  public SearchLimits limits =
      new SearchLimits(
          Duration.ofSeconds(8), Duration.ofSeconds(1), 8, 1_000, 1 << 20, 20, 256 << 20);
  public boolean mayUnmask = true;
  public boolean oneCore = true;
  public ConsistencyLevel rowLevel = ConsistencyLevel.LOCAL_ONE;
  public boolean partial;
  public long charged;

  private final SearchIndex index;
  private final Map<String, SelectedRow> rows = new HashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** With the schema that CREATE SEARCH INDEX generates. */
  public FakeScope(TableShape table) {
    this(new InMemoryCatalog().index(table).snapshot().find(table.id()).orElseThrow());
  }

  public FakeScope(TableShape table, IndexResources files) {
    this(indexOf(table, IndexCompiler.compile(table, files, TypeMapping.VERSION_2).schema()));
  }

  private FakeScope(SearchIndex index) {
    this.index = index;
  }

  private static SearchIndex indexOf(TableShape table, IndexSchema schema) {
    Generation serving =
        new Generation("c", true, schema, new DocumentMapper(schema), Optional.empty());
    return new SearchIndex(table, serving, Optional.empty(), Optional.empty());
  }

  /** The table {@code ks.t}. */
  public static TableShape table(Column... columns) {
    return TableShape.of(new TableId("ks", "t"), new UUID(0, 1), List.of(columns));
  }

  public static Column key(String name, DataType type) {
    return new Column(name, type, Column.Kind.PARTITION_KEY);
  }

  public static Column column(String name, DataType type) {
    return new Column(name, type, Column.Kind.REGULAR);
  }

  /** Solr's reply with these hits. */
  public static NamedList<Object> reply(List<SolrDocument> hits) {
    SolrDocumentList documents = new SolrDocumentList();
    documents.addAll(hits);
    documents.setNumFound(hits.size());
    NamedList<Object> reply = new SimpleOrderedMap<>();
    reply.add("response", documents);
    return reply;
  }

  /** Adds a row of the driver's Java values by column name, and gives its hit. */
  public SolrDocument insert(Map<String, Object> values) {
    TableShape table = index.shape();
    Map<String, ByteBuffer> cells = new HashMap<>();
    values.forEach(
        (name, value) ->
            cells.put(
                name,
                CodecRegistry.DEFAULT
                    .codecFor(table.column(name).orElseThrow().type())
                    .encode(value, ProtocolVersion.V5)));
    Function<List<Column>, List<ByteBuffer>> cellsOf =
        columns -> columns.stream().map(column -> cells.get(column.name())).toList();
    String id =
        RowKey.of(cellsOf.apply(table.partitionKey()), cellsOf.apply(table.clustering())).solrId();
    rows.put(id, new SelectedRow(cells));
    SolrDocument hit = new SolrDocument();
    hit.setField(DocumentFields.ID, id);
    return hit;
  }

  public void delete(SolrDocument hit) {
    rows.remove(Hit.idOf(hit));
  }

  /** The values of a parameter in the last request to Solr. */
  public List<String> last(String parameter) {
    return sent.get(sent.size() - 1).parameters.getOrDefault(parameter, List.of());
  }

  @Override
  public SearchIndex index() {
    return index;
  }

  @Override
  public Executor executor() {
    return Runnable::run;
  }

  @Override
  public SearchLimits limits() {
    return limits;
  }

  @Override
  public CompletableFuture<JoinResults> authorize(TranslatedQuery query) {
    return mayUnmask || query.maskedColumns().isEmpty()
        ? completedFuture(JoinResults.NONE)
        : failedFuture(
            new RequestException(ErrorKind.UNAUTHORIZED, "UNMASK " + query.maskedColumns()));
  }

  @Override
  public boolean isOneCore() {
    return oneCore;
  }

  @Override
  public void readRowsAt(ConsistencyLevel level) {
    rowLevel = level;
  }

  @Override
  public CompletableFuture<Boolean> mayUnmask() {
    return completedFuture(mayUnmask);
  }

  @Override
  public CompletableFuture<NamedList<Object>> send(String handler, SolrParameters request) {
    Sent copy = new Sent(handler, request.copy().asMap());
    sent.add(copy);
    return completedFuture(solr.apply(copy));
  }

  @Override
  public CompletableFuture<Void> admit(FacetCost cost, SolrParameters request) {
    admitted.add(cost);
    return CompletableFuture.allOf();
  }

  @Override
  public CompletableFuture<Set<Facets.Bucket>> deletedValues(List<Facets.Bucket> empty) {
    return completedFuture(empty.stream().filter(deleted::contains).collect(Collectors.toSet()));
  }

  @Override
  public CompletableFuture<Map<String, SelectedRow>> rowsOf(List<Hit> hits, Set<Column> columns) {
    return lookUp(hits.stream().map(Hit::key).toList(), columns, ConsistencyLevel.LOCAL_ONE);
  }

  @Override
  public CompletableFuture<Map<String, SelectedRow>> lookUp(
      List<RowKey> keys, Set<Column> columns, ConsistencyLevel level) {
    columnsRead.addAll(columns);
    Map<String, SelectedRow> found = new HashMap<>();
    for (String id : keys.stream().map(RowKey::solrId).filter(rows::containsKey).toList()) {
      Map<String, ByteBuffer> cells = new HashMap<>(rows.get(id).cells());
      index.shape().columns().stream()
          .filter(column -> !column.isPrimaryKey() && !columns.contains(column))
          .forEach(column -> cells.remove(column.name()));
      found.put(id, new SelectedRow(cells));
    }
    return completedFuture(found);
  }

  @Override
  public CompletableFuture<Void> charge(long bytes) {
    charged += bytes;
    return CompletableFuture.allOf();
  }

  @Override
  public boolean isPartial() {
    return partial;
  }

  @Override
  public void warn(String warning) {
    warnings.add(warning);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
