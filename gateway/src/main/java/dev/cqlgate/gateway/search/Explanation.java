package dev.cqlgate.gateway.search;

import com.datastax.oss.driver.api.core.DefaultConsistencyLevel;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.ResultColumns;
import dev.cqlgate.types.TableId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The rows of EXPLAIN: what would be sent to Solr, and how the result would be made. */
final class Explanation {
  private static final ResultColumns COLUMNS =
      new ResultColumns(List.of("step", "name", "value"), DataTypes.TEXT);
  private static final String SOLR = "solr";
  private static final String FETCH = "fetch";

  private final List<List<ByteBuffer>> rows = new ArrayList<>();

  private Explanation() {}

  static List<ColumnSpec> columns(TableId table) {
    return ResultShape.specs(COLUMNS, table);
  }

  static Reply ofPlainRead(TableId table, String cql) {
    Explanation steps = new Explanation();
    steps.add(
        FETCH, "source", "Cassandra answers this statement as it is, without the search index");
    steps.add(FETCH, "statement", cql);
    return Reply.ofRows(columns(table), steps.rows, null);
  }

  static Reply of(Execution execution, FetchPlan fetch, ResultShape shape) {
    SolrSearch search = execution.search();
    Explanation steps = new Explanation();
    steps.add(SOLR, "collection", execution.index().serving().collection());
    steps.add(SOLR, "handler", SolrHandlers.SEARCH);
    if (search.facets().isPresent() || search.count().isPresent()) {
      steps.addRequest(search.summaryRequest());
      steps.add(
          FETCH,
          "source",
          "none: Solr's "
              + (search.count().isPresent() ? "total is" : "facets are")
              + " the result");
    } else {
      steps.addRequest(new Page(execution, fetch, shape).firstRequest());
      steps.addFetch(search, fetch, execution.options().consistency());
    }
    return Reply.ofRows(columns(execution.index().table()), steps.rows, null);
  }

  private void addRequest(Map<String, List<String>> request) {
    request.forEach((name, values) -> values.forEach(value -> add(SOLR, name, value)));
  }

  private void addFetch(SolrSearch search, FetchPlan fetch, int consistency) {
    if (search.singlePass().isPresent()) {
      add(FETCH, "source", "the index alone (single pass)");
    } else {
      add(
          FETCH,
          "source",
          "Cassandra, at "
              + (consistency == DefaultConsistencyLevel.ONE.getProtocolCode()
                  ? "ONE"
                  : "LOCAL_ONE"));
      add(FETCH, "statement", fetch.grouped().map(FetchPlan.Grouped::cql).orElse(fetch.ofOneRow()));
    }
    add(FETCH, "start", Integer.toString(search.options().start()));
    add(FETCH, "limit", search.limit() == Long.MAX_VALUE ? "none" : Long.toString(search.limit()));
  }

  private void add(String step, String name, String value) {
    rows.add(
        List.of(ResultColumns.cell(step), ResultColumns.cell(name), ResultColumns.cell(value)));
  }
}
