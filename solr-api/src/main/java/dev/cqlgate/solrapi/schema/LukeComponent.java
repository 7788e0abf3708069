package dev.cqlgate.solrapi.schema;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.terms.RowCounter;
import dev.cqlgate.solrapi.terms.TermsComponent;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * Describes an index as Solr's Luke handler does, with rows for documents and all shards as one.
 */
public final class LukeComponent implements Component {
  private static final Set<String> PARAMETERS =
      Set.of("show", "fl", "numTerms", "includeIndexFieldFlags");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    String show = search.parameters().text("show").orElse("all").toLowerCase(Locale.ROOT);
    if (!Set.of("all", "index", "schema").contains(show)) {
      throw Parameters.wrongValue("show", "all, index or schema. For a document, use /get", show);
    }
    Declarations schema = new Declarations(search.schema());
    LukeFields fields = new LukeFields(search, schema);
    return Optional.of(
        (solr, reply) ->
            new RowCounter(search)
                .total()
                .thenCompose(
                    rows -> {
                      reply.add("index", index(rows));
                      if (show.equals("schema")) {
                        reply.add("schema", new LukeSchema(schema).whole());
                      }
                      return show.equals("all")
                          ? fields.read().thenAccept(all -> reply.add("fields", all))
                          : CompletableFuture.allOf();
                    })
                .thenRun(
                    () -> {
                      if (!show.equals("index")) {
                        NamedList<Object> info = new SimpleOrderedMap<>();
                        info.add("key", LukeSchema.legend());
                        reply.add("info", info);
                      }
                    }));
  }

  private static NamedList<Object> index(long rows) {
    NamedList<Object> index = new SimpleOrderedMap<>();
    index.add("numDocs", TermsComponent.narrowed(rows));
    index.add("maxDoc", TermsComponent.narrowed(rows));
    index.add("deletedDocs", 0);
    index.add("current", true);
    index.add("hasDeletions", false);
    return index;
  }
}
