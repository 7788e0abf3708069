package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.lucene.FunctionRewriter;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.solr.common.SolrDocumentList;

/** Finds the hits of a search, and gives their documents. */
public final class QueryComponent implements Component {
  private static final Set<String> PARAMETERS = Set.of("q", "fq", "sort", "start", "rows", "fl");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    SolrParameters request = search.request();
    request.add("q", search.translation().mainQuery(given.text("q").orElse("*:*")));
    given.all("fq").forEach(search.translation()::addFilter);
    given
        .text("sort")
        .ifPresent(
            sort ->
                request.add(
                    "sort",
                    new FunctionRewriter(
                            sort, search.fields(), search.queries(), search.maxNesting())
                        .sortKeys().stream()
                            .map(SortKey::asSolr)
                            .collect(Collectors.joining(","))));
    request.add("start", given.integer("start", 0).orElse(0));
    request.add("rows", given.integer("rows", 0).orElse(10));
    search.documents().addFieldsTo(request);
    return Optional.of(
        (solr, reply) ->
            search
                .documents()
                .read((SolrDocumentList) solr.get("response"))
                .thenAccept(documents -> reply.add("response", documents)));
  }
}
