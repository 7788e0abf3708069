package dev.cqlgate.translator;

import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Term;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.select.Count;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.ResultColumns;
import dev.cqlgate.translator.select.SelectList;
import dev.cqlgate.translator.select.SinglePass;
import dev.cqlgate.translator.where.Operand;
import dev.cqlgate.translator.where.Operands;
import dev.cqlgate.translator.where.Operands.Bound;
import dev.cqlgate.translator.where.Restrictions;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A SELECT that an index answers, checked and translated as far as it can be without its values. It
 * is immutable, and serves every execution. Mistakes are {@link InvalidSearchException}s.
 */
public final class SearchPlan {
  private static final int DEFAULT_LIMIT = 10;

  /**
   * The settings that bear on translation.
   *
   * @param driverPaging whether {@code solr_query} has no default limit unless it says otherwise
   * @param maxNesting how deeply JSON, queries and functions may nest
   */
  public record Options(boolean driverPaging, int maxNesting) {}

  private final Select select;
  private final TableShape table;
  private final IndexSchema schema;
  private final Options options;
  private final Restrictions restrictions;
  private final Optional<Bound<String>> solrQuery;
  private final Bound<Optional<Integer>> limit;
  private final List<SortKey> orderBy;
  private final Optional<Count> count;
  private final SelectList selectList;
  private final FetchPlan fetch;
  private final Optional<SinglePass> singlePass;
  private final List<Operand> operands;
  private final Set<String> touchedColumns;

  /** Plans a SELECT that was parsed from the text. */
  public SearchPlan(
      Select select, String text, TableShape table, IndexSchema schema, Options options) {
    refuseGrouping(select);
    Fields fields = new Fields(table, schema);
    Operands terms = new Operands();
    this.select = select;
    this.table = table;
    this.schema = schema;
    this.options = options;
    this.restrictions = new Restrictions(select.where(), fields, terms);
    this.solrQuery = restrictions.solrQuery().map(term -> terms.text(term, SolrQuery.COLUMN));
    this.limit = select.limit().map(terms::limit).orElse(cells -> Optional.empty());
    this.orderBy = select.orderBy().stream().map(key -> SortKey.of(key, fields)).toList();
    this.count = Count.of(select);
    this.selectList = count.isPresent() ? SelectList.ALL : SelectList.of(select, text, fields);
    this.fetch = new FetchPlan(select, selectList, table, restrictions.checkedColumns());
    this.singlePass = solrQuery.flatMap(given -> SinglePass.of(select, table, schema));
    this.operands = terms.list();
    this.touchedColumns = Set.copyOf(fields.touchedColumns());
  }

  /** The terms whose cells {@link #bind} takes. */
  public List<Operand> operands() {
    return operands;
  }

  /** How to read the hits' rows, where the result is rows. */
  public FetchPlan fetch() {
    return fetch;
  }

  /**
   * The result's columns as far as the text shows them; empty where they are those of the select
   * list. A bound {@code solr_query} may yet turn out to ask for facets.
   */
  public Optional<ResultColumns> summaryColumns() {
    if (restrictions.solrQuery().orElse(null) instanceof Term.Constant literal) {
      Translation translation = translate(SolrQuery.parse(literal.text(), options.maxNesting));
      if (translation.facets.isPresent()) {
        return translation.facets.map(Facets::columns);
      }
    }
    return count.map(Count::columns);
  }

  /** Translates one execution, given a cell for each operand; only an optional one may lack it. */
  public SolrSearch bind(List<Optional<ByteBuffer>> cells) {
    SolrQuery query =
        solrQuery
            .map(text -> SolrQuery.parse(text.in(cells), options.maxNesting))
            .orElse(SolrQuery.EVERYTHING);
    Translation translation = translate(query);
    translation.restrict(restrictions, cells);
    translation.fields.touchedColumns().addAll(touchedColumns);
    return new SolrSearch(
        translation,
        query,
        limit(limit.in(cells), query.options()),
        count.filter(only -> translation.facets.isEmpty()),
        selectList,
        singlePass.filter(possible -> query.options().singlePass()));
  }

  private Translation translate(SolrQuery query) {
    query.routes().check(table, restrictions.byToken());
    return new Translation(
        query, orderBy, select.json(), new Fields(table, schema), options.maxNesting);
  }

  /** Plain predicates follow the driver's paging, as any other CQL does. */
  private long limit(Optional<Integer> given, SearchOptions search) {
    if (given.isPresent()) {
      if (given.get() <= 0) {
        throw new InvalidSearchException("LIMIT must be strictly positive");
      }
      return given.get();
    }
    boolean unlimited = solrQuery.isEmpty() || search.driverPaging().orElse(options.driverPaging);
    return unlimited ? Long.MAX_VALUE : DEFAULT_LIMIT;
  }

  private static void refuseGrouping(Select select) {
    if (select.distinct()) {
      throw new InvalidSearchException(
          "A search cannot use DISTINCT. A field facet lists a column's values");
    }
    if (!select.groupBy().isEmpty()) {
      throw new InvalidSearchException(
          "A search cannot use GROUP BY. A field or pivot facet counts rows by value");
    }
    if (select.perPartitionLimit().isPresent()) {
      throw new InvalidSearchException(
          "A search cannot use PER PARTITION LIMIT. Use LIMIT, or search one partition at a time");
    }
  }
}
