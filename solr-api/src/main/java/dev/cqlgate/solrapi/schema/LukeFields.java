package dev.cqlgate.solrapi.schema;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.CellTerms;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.RowTexts;
import dev.cqlgate.solrapi.request.NameLists;
import dev.cqlgate.solrapi.terms.RowCounter;
import dev.cqlgate.solrapi.terms.TermField;
import dev.cqlgate.solrapi.terms.TermLister;
import dev.cqlgate.solrapi.terms.TermsComponent;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** The section {@code fields} of one reply of the Luke handler. */
final class LukeFields {
  /** A field with more terms gets no count of them and no histogram, which need them all. */
  private static final int MAX_TERMS = 10_000;

  private static final int SAMPLED_ROWS = 100;

  private final SearchContext search;
  private final Declarations schema;
  private final List<String> named;
  private final int topTerms;
  private final boolean withIndexFlags;

  LukeFields(SearchContext search, Declarations schema) {
    this.search = search;
    this.schema = schema;
    this.named = NameLists.split(search.parameters().all("fl"));
    this.topTerms = Math.min(MAX_TERMS, search.parameters().integer("numTerms", 0).orElse(10));
    this.withIndexFlags = search.parameters().flag("includeIndexFieldFlags").orElse(true);
  }

  /** Without UNMASK, a masked column has only its declaration: even a count would tell of it. */
  CompletableFuture<NamedList<Object>> read() {
    boolean anyMasked = search.table().columns().stream().anyMatch(Column::masked);
    return (anyMasked ? search.scope().mayUnmask() : completedFuture(true))
        .thenCompose(
            mayUnmask -> {
              Predicate<IndexField> visible =
                  field ->
                      mayUnmask
                          || RowTexts.columnsOf(field, search.table()).stream()
                              .noneMatch(Column::masked);
              return names().thenCompose(names -> describe(names, visible));
            });
  }

  private CompletableFuture<SortedSet<String>> names() {
    SortedSet<String> names = new TreeSet<>(named);
    if (!named.isEmpty() && !names.remove("*")) {
      return completedFuture(names);
    }
    names.addAll(schema.fields().keySet());
    if (schema.dynamicFields().isEmpty()) {
      return completedFuture(names);
    }
    return addKeysOfOneShard(names)
        .thenCompose(added -> addKeysOfSomeRows(names))
        .thenApply(added -> names);
  }

  /** The keys of maps are fields. Solr can list its fields, but only those of one shard. */
  private CompletableFuture<Void> addKeysOfOneShard(Set<String> names) {
    SolrParameters request = new SolrParameters().add("numTerms", 0);
    return search
        .send("/admin/luke", request.add("includeIndexFieldFlags", false))
        .thenAccept(
            reply -> RowCounter.section(reply, "fields").forEach((name, own) -> names.add(name)));
  }

  /** In a small table, one shard may well lack a key. */
  private CompletableFuture<Void> addKeysOfSomeRows(Set<String> names) {
    Set<Column> maps =
        search.fields().all().stream()
            .filter(IndexField::dynamic)
            .flatMap(field -> RowTexts.columnsOf(field, search.table()).stream())
            .collect(Collectors.toSet());
    List<String> withMap =
        maps.stream()
            .map(map -> LuceneSyntax.term(DocumentFields.CELLS, CellTerms.notNull(map)))
            .toList();
    SolrParameters request =
        new RowCounter(search).allRows().remove("rows").add("rows", SAMPLED_ROWS);
    request.add("fq", LuceneSyntax.anyOf(withMap));
    return search
        .send(SolrHandlers.SELECT, request.add("fl", DocumentFields.ID + "," + DocumentFields.KEY))
        .thenApply(reply -> SearchContext.hitsOf(reply).stream().map(hit -> Hit.of(hit, Map.of())))
        .thenCompose(hits -> search.scope().rowsOf(hits.toList(), maps))
        .thenAccept(
            rows ->
                rows.values()
                    .forEach(
                        row -> names.addAll(new RowTexts(search.schema(), row, maps).names())));
  }

  private CompletableFuture<NamedList<Object>> describe(
      SortedSet<String> names, Predicate<IndexField> visible) {
    List<IndexField> fields =
        names.stream()
            .filter(name -> schema.covering(name).isPresent())
            .flatMap(name -> search.fields().find(name).stream())
            .toList();
    Map<String, String> queries = new HashMap<>();
    for (IndexField field : fields) {
      if (visible.test(field) && TermField.find(field).isPresent()) {
        queries.put(field.name(), RowCounter.existsQuery(search.fields().use(field).solrName()));
      }
    }
    NamedList<Object> all = new SimpleOrderedMap<>();
    return new RowCounter(search)
        .count(queries.values())
        .thenCompose(
            counts ->
                Futures.inTurn(
                    fields,
                    field ->
                        add(
                            field,
                            Optional.ofNullable(queries.get(field.name())).map(counts::get),
                            all)))
        .thenApply(done -> all);
  }

  private CompletableFuture<Void> add(
      IndexField field, Optional<Long> rows, NamedList<Object> all) {
    Element declaration = schema.covering(field.name()).orElseThrow();
    boolean isInstance = declaration.is("dynamicField");
    if (isInstance && rows.orElse(0L) == 0) {
      // The name is a key of a map, which only deleted rows had or which is masked.
      return CompletableFuture.allOf();
    }
    String flags = new LukeSchema(schema).flags(declaration);
    NamedList<Object> described = new SimpleOrderedMap<>();
    all.add(field.name(), described);
    described.add("type", Declarations.nameOf(schema.typeOf(declaration)));
    described.add("schema", flags);
    if (isInstance) {
      described.add("dynamicBase", Declarations.nameOf(declaration));
    }
    if (rows.isEmpty()) {
      return CompletableFuture.allOf();
    } else if (withIndexFlags) {
      described.add("index", field.stored() ? flags : "(unstored field)");
    }
    described.add("docs", TermsComponent.narrowed(rows.get()));
    // As in Solr, terms are read only for the fields that fl asks for.
    return named.isEmpty() || topTerms == 0
        ? CompletableFuture.allOf()
        : new TermLister(search)
            .top(TermField.find(field).orElseThrow(), MAX_TERMS + 1)
            .thenAccept(terms -> addTerms(terms, described));
  }

  private void addTerms(Map<String, Long> terms, NamedList<Object> into) {
    NamedList<Object> top = new NamedList<>();
    terms.entrySet().stream()
        .limit(topTerms)
        .forEach(term -> top.add(term.getKey(), TermsComponent.narrowed(term.getValue())));
    into.add("topTerms", top);
    if (terms.size() > MAX_TERMS) {
      return;
    }
    into.add("distinct", terms.size());
    // The terms with up to 1, 2, 4... rows.
    NamedList<Object> histogram = new NamedList<>();
    long most = terms.values().stream().findFirst().orElse(0L);
    for (long bound = 1; bound / 2 < most; bound *= 2) {
      long upTo = bound;
      long count = terms.values().stream().filter(rows -> rows > upTo / 2 && rows <= upTo).count();
      histogram.add(Long.toString(bound), (int) count);
    }
    into.add("histogram", histogram);
  }
}
