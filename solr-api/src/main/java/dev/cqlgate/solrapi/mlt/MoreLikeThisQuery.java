package dev.cqlgate.solrapi.mlt;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.UniqueKey;
import dev.cqlgate.solrapi.query.QueryComponent;
import dev.cqlgate.solrapi.request.NameLists;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.RowKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.apache.solr.common.util.NamedList;

/** The query component, with the parser of <code>q={!mlt qf=FIELDS}KEY</code> added. */
public record MoreLikeThisQuery(QueryComponent query) implements Component {
  private static final Pattern START = Pattern.compile("\\s*\\{!\\s*(type=)?mlt[\\s}]");

  private static final Set<String> OPTIONS =
      Set.of("mintf", "mindf", "maxdf", "minwl", "maxwl", "maxqt", "maxntp", "boost");

  @Override
  public boolean accepts(String parameter) {
    return query.accepts(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    String written = search.parameters().text("q").orElse("");
    if (!START.matcher(written).lookingAt()
        || !search.parameters().text("defType").orElse("lucene").equals("lucene")) {
      return query.plan(search);
    }
    QueryScanner text = new QueryScanner(written.stripLeading());
    LocalParameters local = search.queries().localParameters(text);
    String seed = local.first("v").orElse(text.rest()).strip();
    RowKey key = new UniqueKey(search.table()).parse(seed);
    // As with a query for the key, the answer tells whether a row has it.
    search.table().primaryKey().forEach(search.fields()::touch);
    Likeness likeness = new Likeness(options(local, search), search);
    ReplyPart hits = query.plan(search, () -> LuceneSyntax.ALL_ROWS).orElseThrow();
    return Optional.of(
        new ReplyPart() {
          @Override
          public CompletableFuture<Void> prepare() {
            return search
                .scope()
                .lookUp(List.of(key), likeness.columns(), ConsistencyLevel.LOCAL_ONE)
                .thenCompose(rows -> likeness.ofRows(List.of(require(rows.values(), seed))))
                .thenCompose(
                    terms -> {
                      String similar = likeness.query(terms.get(0), Optional.of(key.solrId()));
                      search.request().remove("q").add("q", similar);
                      return hits.prepare();
                    });
          }

          @Override
          public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
            return hits.write(solr, reply);
          }
        });
  }

  private static SelectedRow require(Collection<SelectedRow> found, String key) {
    return found.stream()
        .findFirst()
        .orElseThrow(
            () -> new InvalidSearchException("{!mlt} found no row with the key " + quote(key)));
  }

  /** The local parameters under the names that the component has for them. */
  private static Parameters options(LocalParameters local, SearchContext search) {
    Map<String, List<String>> options = new HashMap<>();
    List<String> lists = new ArrayList<>();
    for (LocalParameters.Parameter parameter : local.parameters()) {
      String name = parameter.name();
      if (OPTIONS.contains(name)) {
        options.putIfAbsent("mlt." + name, List.of(parameter.literal()));
      } else if (name.equals("qf")) {
        lists.add(parameter.literal());
      } else if (!name.equals("v") && !name.equals(LocalParameters.TYPE)) {
        throw new InvalidSearchException("{!mlt} has no parameter " + quote(name));
      }
    }
    List<String> fields = lists.isEmpty() ? storedTexts(search) : NameLists.split(lists);
    options.put("mlt.fl", fields.stream().map(field -> field.split("\\^", 2)[0]).toList());
    Parameters parameters = new Parameters(options);
    // As in Solr, the boosts of fields count only with boost=true.
    return parameters.isOn("mlt.boost")
        ? parameters.withAppended(new Parameters(Map.of("mlt.qf", fields)))
        : parameters;
  }

  private static List<String> storedTexts(SearchContext search) {
    return search.fields().all().stream()
        .filter(field -> field.kind() == FieldKind.WORDS && !field.dynamic())
        .filter(field -> field.stored() && field.searchable())
        .map(IndexField::name)
        .toList();
  }
}
