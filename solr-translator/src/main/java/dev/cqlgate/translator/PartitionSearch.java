package dev.cqlgate.translator;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.translator.lucene.JoinWriter;
import dev.cqlgate.translator.request.PartitionSet;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.PartitionKey;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A search of one index that asks only which partitions have a matching row. */
@ThreadSafe
public final class PartitionSearch {
  private static final String SEEN = "seen";

  /** Starts a {@link PartitionKey#term} that is a digest. */
  private static final String DIGEST_PREFIX = "~";

  /** The parameters of a search that hold for its joins too. */
  private static final List<String> INHERITED = List.of("NOW", "TZ", "timeAllowed");

  private final TableShape table;
  private final FieldResolver fields;
  private final SolrParameters request;
  private final List<JoinCall> joins;

  PartitionSearch(
      TableShape table, FieldResolver fields, SolrParameters request, List<JoinCall> joins) {
    this.table = table;
    this.fields = fields;
    this.request = request;
    this.joins = joins;
  }

  /** Translates the query of a join for the index that it names. */
  static PartitionSearch ofJoin(
      JoinCall join, TableShape table, IndexSchema schema, SolrParameters outer, int maxNesting) {
    join.check(table, schema);
    FieldResolver fields = new FieldResolver(table, schema);
    // The rows that a join finds have the keys of the rows that it matched here.
    table.partitionKey().forEach(fields::touch);
    JoinWriter joins = new JoinWriter(table, schema, fields);
    SolrParameters request = new SolrParameters();
    request.add("q", join.rewriter(fields, joins, request, maxNesting).query(join.query()));
    request.add("fq", DocumentFields.LIVE_FILTER);
    INHERITED.forEach(name -> outer.get(name).forEach(value -> request.add(name, value)));
    return new PartitionSearch(table, fields, request, joins.calls());
  }

  /** The joins in its own query. Its requests need their results. */
  public List<JoinCall> joins() {
    return joins;
  }

  public PartitionSearch with(JoinResults results) {
    return new PartitionSearch(table, fields, results.addTo(request.copy(), table), joins);
  }

  /** The masked columns that it matches or joins by. */
  public List<String> maskedColumns() {
    return fields.maskedColumns();
  }

  /** Replaces the names of hidden fields in a message from Solr with the user's names. */
  public String withUserFieldNames(String message) {
    return fields.withUserFieldNames(message);
  }

  /** A request for the number of matching rows. */
  public Map<String, List<String>> countRequest() {
    return request.copy().add("rows", 0).asMap();
  }

  /** A request for the number of all rows of its index. */
  public static Map<String, List<String>> indexSizeRequest() {
    return new SolrParameters().add("q", DocumentFields.LIVE_FILTER).add("rows", 0).asMap();
  }

  /**
   * A request for the keys of matching rows, in the order of their tokens.
   *
   * @param last the partitions that were found with the highest token so far; empty at the start.
   *     Their other rows are skipped, but not another partition with their token.
   */
  public Map<String, List<String>> keysRequest(List<PartitionKey> last, int rows) {
    return after(last)
        .add("sort", DocumentFields.TOKEN + " asc")
        .add("fl", DocumentFields.ID + "," + DocumentFields.KEY)
        .add("distrib.singlePass", true)
        .add("rows", rows)
        .asMap();
  }

  /**
   * A request for the same partitions as a facet, in a table with clustering columns. Solr passes
   * over every partition of the index for it, but returns each once, and caches nothing.
   */
  public Map<String, List<String>> facetRequest(List<PartitionKey> last, int limit) {
    SolrParameters facet = after(last);
    facet.asMap().keySet().removeIf(name -> name.startsWith("facet"));
    return facet
        .add("facet", true)
        .add("facet.field", DocumentFields.PARTITION)
        .add("facet.method", "enum")
        .add("facet.enum.cache.minDf", Integer.MAX_VALUE)
        .add("facet.exists", true)
        .add("facet.mincount", 1)
        .add("facet.sort", "index")
        .add("facet.limit", limit)
        .add("rows", 0)
        .asMap();
  }

  /**
   * Adds the partitions in the reply to {@link #facetRequest}. It adds none, and returns false, if
   * a key is so long that the facet has only its digest.
   */
  public static boolean readFacet(Map<?, ?> facetCounts, PartitionSet.Builder into) {
    Map<?, ?> byField = (Map<?, ?>) requireNonNull(facetCounts.get("facet_fields"));
    Set<?> terms = ((Map<?, ?>) requireNonNull(byField.get(DocumentFields.PARTITION))).keySet();
    if (terms.stream().anyMatch(term -> term.toString().startsWith(DIGEST_PREFIX))) {
      return false;
    }
    terms.forEach(term -> into.add(RowKey.fromSolr(term.toString(), null).partition()));
    return true;
  }

  private SolrParameters after(List<PartitionKey> last) {
    if (last.isEmpty()) {
      return request.copy();
    }
    PartitionSet.Builder seen = new PartitionSet.Builder();
    last.forEach(seen::add);
    String token = Long.toString(last.get(0).token());
    String rest = LuceneSyntax.range(DocumentFields.TOKEN, token, true, null, true);
    String skipped = "_query_:" + LuceneSyntax.quote(PartitionSet.query(table, "", SEEN));
    return request
        .copy()
        .add("fq", LuceneSyntax.UNCACHED + LuceneSyntax.except(rest, skipped))
        .add(SEEN, seen.build().terms(table));
  }
}
