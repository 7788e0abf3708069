package dev.cqlgate.solrapi.handler;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.UniqueKey;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.request.ConsistencyParameter;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * Solr's real-time get. It reads the table, so it shows a write at once. Only {@code fq} and what
 * {@code fl} computes come from the index, which may not have the write yet.
 */
record GetHandler(int maxNesting) implements ReadHandler {
  private static final Set<String> PARAMETERS =
      Set.of("id", "ids", "fl", "fq", ConsistencyParameter.NAME);

  @Override
  public CompletableFuture<NamedList<Object>> read(Parameters parameters, SearchScope scope) {
    parameters.requireKnown(name -> PARAMETERS.contains(name) || ReplyFormat.accepts(name));
    Parameters.checkLength(parameters.without(Set.of("id", "ids")::contains).length());
    SearchContext search = new SearchContext(parameters, scope, maxNesting);
    List<RowKey> keys = keys(parameters, search);
    parameters.all("fq").stream()
        .filter(filter -> !filter.isBlank())
        .forEach(search.translation()::addFilter);
    search.documents().addFieldsTo(search.request());
    boolean needsIndex = search.request().get("fq").size() > 1 || search.documents().needsHits();
    ConsistencyLevel level = ConsistencyParameter.of(parameters);
    boolean single = !parameters.has("ids") && parameters.all("id").size() == 1;
    return (needsIndex && !keys.isEmpty()
            ? fromIndex(keys, search)
            : search.documents().lookUp(keys, level))
        .thenApply(documents -> reply(documents, single));
  }

  private static List<RowKey> keys(Parameters parameters, SearchContext search) {
    if (!parameters.has("id") && !parameters.has("ids")) {
      throw new InvalidSearchException("/get needs a key in the parameter id, or several in ids");
    }
    UniqueKey key = new UniqueKey(search.table());
    List<String> written = new ArrayList<>(parameters.all("id"));
    parameters.all("ids").forEach(list -> written.addAll(key.split(list)));
    int most = search.scope().limits().pageRows();
    if (written.size() > most) {
      throw new InvalidSearchException(
          "/get takes %s keys at a time (search.page_rows). Ask for fewer".formatted(most));
    }
    return written.stream().map(key::parse).toList();
  }

  private static CompletableFuture<List<SolrDocument>> fromIndex(
      List<RowKey> keys, SearchContext search) {
    // Only rows that the index has are read, so a refusal by Cassandra would confirm a masked key.
    search.table().primaryKey().forEach(search.fields()::touch);
    // An id has no comma.
    String ids = keys.stream().map(RowKey::solrId).collect(Collectors.joining(","));
    SolrParameters request = search.request();
    request.add("q", "{!terms f=%s v=%s}".formatted(DocumentFields.ID, request.refer(ids)));
    return search
        .send(SolrHandlers.SELECT, request.add("rows", keys.size()))
        .thenCompose(
            solr -> {
              Map<String, SolrDocument> byId = new HashMap<>();
              SearchContext.hitsOf(solr).forEach(hit -> byId.put(Hit.idOf(hit), hit));
              SolrDocumentList hits = new SolrDocumentList();
              keys.stream()
                  .map(key -> byId.get(key.solrId()))
                  .filter(Objects::nonNull)
                  .forEach(hits::add);
              return search.documents().read(hits).thenApply(List::copyOf);
            });
  }

  private static NamedList<Object> reply(List<SolrDocument> found, boolean single) {
    NamedList<Object> reply = new SimpleOrderedMap<>();
    if (single) {
      reply.add("doc", found.isEmpty() ? null : found.get(0));
    } else {
      SolrDocumentList documents = new SolrDocumentList();
      documents.addAll(found);
      documents.setNumFound(found.size());
      reply.add("response", documents);
    }
    return reply;
  }
}
