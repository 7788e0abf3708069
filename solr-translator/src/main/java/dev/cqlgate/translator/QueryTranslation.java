package dev.cqlgate.translator;

import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.translator.lucene.JoinWriter;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.lucene.UserParameters;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Rewrites the main query and the filters of one search into a Solr request. One thread at a time
 * may use it.
 */
public final class QueryTranslation {
  private static final List<String> ALL_ROWS = List.of(LuceneSyntax.ALL_ROWS);

  private static final Pattern OF_CONDITIONS =
      Pattern.compile(
          "q|fq|r\\d+|sfield|pt|NOW|TZ|timeAllowed|shards\\.tolerant|_route_|expandMacros");

  private final TableShape table;
  private final int maxNesting;
  private final FieldResolver fields;
  private final JoinWriter joins;
  private final SolrParameters request = new SolrParameters();
  private final QueryRewriter queries;

  /** The queries that have a join or use {@code $q}. */
  private final Set<String> dependent = new HashSet<>();

  private final List<String> postFilters = new ArrayList<>();
  private String main = LuceneSyntax.ALL_ROWS;

  /** Starts a request that matches only the documents of rows. */
  public QueryTranslation(TableShape table, IndexSchema schema, int maxNesting) {
    this(table, schema, UserParameters.NONE, maxNesting);
  }

  /** For a request over HTTP, whose queries may use its other parameters. */
  public QueryTranslation(
      TableShape table, IndexSchema schema, UserParameters given, int maxNesting) {
    this.table = table;
    this.maxNesting = maxNesting;
    this.fields = new FieldResolver(table, schema);
    this.joins = new JoinWriter(table, schema, fields);
    this.queries = new QueryRewriter(fields, joins, request, given, maxNesting);
    request.add("fq", DocumentFields.LIVE_FILTER);
  }

  public FieldResolver fields() {
    return fields;
  }

  public QueryRewriter queries() {
    return queries;
  }

  /** The request so far, with the parameters that rewritten queries refer to. */
  public SolrParameters request() {
    return request;
  }

  /** Rewrites the main query. The caller sets {@code q}, which may have further parts. */
  public String mainQuery(String written) {
    main = noteDependencies(() -> queries.mainQuery(written));
    return main;
  }

  public void addFilter(String written) {
    request.add("fq", noteDependencies(() -> queries.query(written)));
  }

  /** Adds a filter in Solr's terms that chooses among the rows which meet all other conditions. */
  public void addPostFilter(String solrQuery) {
    postFilters.add(solrQuery);
    request.add("fq", solrQuery);
  }

  public List<String> postFilters() {
    return List.copyOf(postFilters);
  }

  /**
   * A new request with the query and the filters alone, before any post filter. It has all that the
   * queries which were rewritten so far refer to.
   */
  public SolrParameters conditions() {
    SolrParameters conditions = request.copy();
    conditions.asMap().keySet().removeIf(name -> !OF_CONDITIONS.matcher(name).matches());
    conditions.remove("fq");
    conditions.addOnce(
        "fq", request.get("fq").stream().filter(each -> !postFilters.contains(each)).toList());
    return conditions;
  }

  public List<JoinCall> joins() {
    return joins.calls();
  }

  /** See {@link TranslatedQuery#joined}. */
  public PartitionSearch joined(JoinCall join, TableShape other, IndexSchema otherSchema) {
    return PartitionSearch.ofJoin(join, other, otherSchema, request, maxNesting);
  }

  /**
   * The search by those of its conditions that need no join; empty if it has none.
   *
   * @param excludesTags whether a part of the search leaves out the conditions with some tag
   */
  public Optional<PartitionSearch> withoutJoins(boolean excludesTags) {
    SolrParameters rest = conditions();
    List<String> kept =
        rest.get("fq").stream().filter(each -> alwaysHolds(each, excludesTags)).toList();
    List<String> query = alwaysHolds(main, excludesTags) ? request.get("q") : ALL_ROWS;
    if (query.equals(ALL_ROWS) && kept.equals(List.of(DocumentFields.LIVE_FILTER))) {
      return Optional.empty();
    }
    rest.remove("q").remove("fq");
    rest.addOnce("q", query);
    rest.addOnce("fq", kept);
    return Optional.of(new PartitionSearch(table, fields, rest, List.of()));
  }

  /** A query with local parameters may be left out, since they can hold or lead to a tag. */
  private boolean alwaysHolds(String condition, boolean excludesTags) {
    boolean mayHaveTag = condition.contains("{!") && !condition.startsWith(LuceneSyntax.UNCACHED);
    return !dependent.contains(condition) && !(excludesTags && mayHaveTag);
  }

  private String noteDependencies(Supplier<String> rewrite) {
    int before = queries.dependencies();
    String query = rewrite.get();
    if (queries.dependencies() > before) {
      dependent.add(query);
    }
    return query;
  }
}
