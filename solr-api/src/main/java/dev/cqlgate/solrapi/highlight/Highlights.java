package dev.cqlgate.solrapi.highlight;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.solrapi.component.ConfigVersion;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.RowTexts;
import dev.cqlgate.solrapi.request.Globs;
import dev.cqlgate.solrapi.request.NameLists;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.terms.RowCounter;
import dev.cqlgate.translator.lucene.HighlightQuery;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.lucene.search.IndexSearcher;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.jspecify.annotations.Nullable;

/** The section {@code highlighting} of one reply. */
final class Highlights implements ReplyPart {
  /** A field without stored text. Even for that, Solr lists the hits that it would highlight. */
  private static final String NO_FIELD = DocumentFields.CELLS;

  /** Solr's least size of the snippet of an alternate field. */
  private static final int MIN_ALTERNATE_CHARS = 18;

  /** The heap of a hit's entry, and of each of its snippets beside their characters. */
  private static final int ENTRY_BYTES = 160;

  private final SearchContext search;
  private final HighlightOptions options;
  private final HighlightedFields fields;
  private final Set<Column> columns = new HashSet<>();
  private @Nullable RowHighlighter rowHighlighter;

  Highlights(SearchContext search, HighlightOptions options) {
    this.search = search;
    this.options = options;
    this.fields =
        new HighlightedFields(search, reader().defaultFields(search.request().get("q").get(0)));
    if (options.isOriginal()
        && (options.all("hl.encoder").contains("html")
            || options.all("hl.fragmenter").contains("regex"))) {
      ConfigVersion.requireCurrent(
          search.scope().index(), "The original highlighter with hl.encoder or hl.fragmenter");
    }
    if (options.all("hl.bs.type").contains("SEPARATOR")
        && options.all("hl.bs.separator").isEmpty()) {
      throw new InvalidSearchException("hl.bs.type=SEPARATOR needs hl.bs.separator");
    }
  }

  @Override
  public CompletableFuture<Void> prepare() {
    return fields.resolve().thenAccept(this::addToRequest);
  }

  private void addToRequest(Collection<IndexField> chosen) {
    SolrParameters request = search.request();
    options.addTo(request);
    for (IndexField field : chosen) {
      if (isForSolr(field)) {
        request.add("hl.fl", field.solrName());
        options.addTo(request, field);
        queryFields(field)
            .ifPresent(
                names ->
                    request.add(
                        "f." + field.solrName() + ".hl.queryFieldPattern",
                        names.stream()
                            .map(IndexField::solrName)
                            .collect(Collectors.joining(",", NO_FIELD + ",", ""))));
      }
      if ((field.stored() && !isForSolr(field)) || alternateOf(field).isPresent()) {
        columns.addAll(RowTexts.columnsOf(field, search.table()));
      }
    }
    for (String name :
        options.isOriginal() ? options.all("hl.alternateField") : List.<String>of()) {
      if (!name.isEmpty()) {
        columns.addAll(RowTexts.columnsOf(search.fields().declared(name), search.table()));
      }
    }
    if (request.get("hl.fl").isEmpty()) {
      request.add("hl.fl", NO_FIELD);
    } else if (!options.isOriginal() && reader().spansFields(query())) {
      // By default Solr 9 marks nothing in a field that does not match the whole query by itself.
      request.addOnce("hl.weightMatches", List.of("false"));
    }
    columns.forEach(search.documents()::alsoRead);
  }

  @Override
  public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
    NamedList<Object> byKey = new SimpleOrderedMap<>();
    List<Map.Entry<String, ?>> hits = new ArrayList<>();
    RowCounter.section(solr, "highlighting").forEach((id, own) -> hits.add(Map.entry(id, own)));
    return Futures.inTurn(hits, hit -> add(hit.getKey(), (NamedList<?>) hit.getValue(), byKey))
        .thenAccept(done -> reply.add("highlighting", byKey));
  }

  private CompletableFuture<Void> add(String id, NamedList<?> ofSolr, NamedList<Object> byKey) {
    Optional<SelectedRow> row = search.documents().row(id);
    if (row.isEmpty()) {
      return CompletableFuture.allOf();
    }
    RowTexts texts = new RowTexts(search.schema(), row.get(), columns);
    NamedList<Object> byField = new SimpleOrderedMap<>();
    long bytes = ENTRY_BYTES;
    for (IndexField field : fields.of(texts)) {
      List<String> snippets = snippets(field, ofSolr, texts);
      if (!snippets.isEmpty()) {
        byField.add(field.name(), snippets);
        bytes += snippets.stream().mapToLong(text -> ENTRY_BYTES + 2L * text.length()).sum();
      }
    }
    byKey.add(search.documents().key(id).orElseThrow(), byField);
    return search.scope().charge(bytes);
  }

  private List<String> snippets(IndexField field, NamedList<?> ofSolr, RowTexts texts) {
    Parameters own = options.of(field.name());
    List<String> snippets;
    if (isForSolr(field)) {
      snippets =
          ofSolr.get(field.solrName()) instanceof List<?> found
              ? found.stream().map(String::valueOf).toList()
              : List.of();
    } else {
      snippets = fromRow(field, texts, own);
    }
    return snippets.isEmpty()
        ? alternateOf(field).map(other -> alternate(field, other, texts, own)).orElse(List.of())
        : snippets;
  }

  private List<String> fromRow(IndexField field, RowTexts texts, Parameters own) {
    if (!HighlightQuery.holdsText(field) || storedTexts(field, texts).isEmpty()) {
      return List.of();
    }
    if (rowHighlighter == null) {

      try {
        rowHighlighter = new RowHighlighter(reader().leaves(query()), options.isOriginal());
      } catch (IllegalArgumentException | IndexSearcher.TooManyClauses tooLarge) {
        throw new InvalidSearchException(
            "A range or a text of the query is too long to highlight. Give a simpler hl.q");
      }
    }
    if (own.text("hl.fragmenter").orElse("").equals("regex") && field.kind() == FieldKind.WORDS) {
      search.scope().warn("hl.fragmenter=regex applies only to the texts of whole columns");
    }
    Predicate<String> matchedFields =
        own.isOn("hl.requireFieldMatch")
            ? field.name()::equals
            : queryFields(field)
                .<Predicate<String>>map(
                    some ->
                        some.stream().map(IndexField::name).collect(Collectors.toSet())::contains)
                .orElse(any -> true);
    return rowHighlighter.snippets(field, texts.of(field), own, matchedFields);
  }

  /** What stands for a field without a match: a snippet of another field, or its start. */
  private List<String> alternate(
      IndexField field, IndexField other, RowTexts texts, Parameters own) {
    int maxChars = own.integer("hl.maxAlternateFieldLength", -1).orElse(0);
    if (own.flag("hl.highlightAlternate").orElse(true) && !other.name().equals(field.name())) {
      String size = "" + (maxChars > 0 ? Math.max(MIN_ALTERNATE_CHARS, maxChars) : 0);
      Parameters one = Parameters.of("hl.snippets", "1", "hl.fragsize", size);
      List<String> snippet = fromRow(other, texts, options.of(other.name()).withOverrides(one));
      if (!snippet.isEmpty()) {
        return snippet;
      }
    }
    List<String> values = storedTexts(storedTexts(other, texts).isEmpty() ? field : other, texts);
    return RowHighlighter.start(values, maxChars > 0 ? maxChars : Integer.MAX_VALUE).stream()
        .map(RowHighlighter.encoder(own)::encodeText)
        .toList();
  }

  private static List<String> storedTexts(IndexField field, RowTexts texts) {
    return field.stored() ? texts.of(field) : List.of();
  }

  private Optional<IndexField> alternateOf(IndexField field) {
    return options
        .of(field.name())
        .text("hl.alternateField")
        .filter(name -> options.isOriginal() && !name.isEmpty())
        .flatMap(search.fields()::find);
  }

  /** The fields of the query whose terms count for a field, if the user restricts them. */
  private Optional<List<IndexField>> queryFields(IndexField field) {
    List<String> globs = NameLists.split(options.of(field.name()).all("hl.queryFieldPattern"));
    return globs.isEmpty() || options.isOriginal()
        ? Optional.empty()
        : Optional.of(
            search.fields().usedSince(0).stream()
                .distinct()
                .filter(used -> !used.dynamic())
                .filter(used -> globs.stream().anyMatch(glob -> Globs.matches(glob, used.name())))
                .toList());
  }

  private boolean isForSolr(IndexField field) {
    return field.stored() && HighlightedFields.isStoredInSolr(field, search);
  }

  private String query() {
    SolrParameters request = search.request();
    return request.get(request.get("hl.q").isEmpty() ? "q" : "hl.q").get(0);
  }

  private HighlightQuery reader() {
    Optional<IndexField> defaultField =
        search
            .parameters()
            .text("df")
            .flatMap(search.fields()::find)
            .or(search.schema()::defaultField);
    return new HighlightQuery(search.request(), search.fields(), defaultField);
  }
}
