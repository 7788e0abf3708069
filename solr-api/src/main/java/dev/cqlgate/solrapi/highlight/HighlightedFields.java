package dev.cqlgate.solrapi.highlight;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.RowTexts;
import dev.cqlgate.solrapi.request.Globs;
import dev.cqlgate.solrapi.request.NameLists;
import dev.cqlgate.translator.lucene.HighlightQuery;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The fields that {@code hl.fl} asks for. */
final class HighlightedFields {
  private static final int MAX_ITEMS = 200;

  private final SearchContext search;
  private final List<String> globs = new ArrayList<>();

  /** By name, with dynamic fields as their patterns. */
  private final Map<String, IndexField> chosen = new LinkedHashMap<>();

  /** Those that no one named. They are left out if they are masked for the user. */
  private final List<IndexField> unnamed = new ArrayList<>();

  HighlightedFields(SearchContext search, List<IndexField> defaults) {
    this.search = search;
    List<String> items = NameLists.split(search.parameters().all("hl.fl"));
    if (items.size() > MAX_ITEMS) {
      throw new InvalidSearchException(
          "hl.fl can have %s items. Use a pattern such as name_*".formatted(MAX_ITEMS));
    }
    for (String item : items) {
      if (item.contains("*") || item.contains("?")) {
        globs.add(item);
      } else {
        addNamed(search.fields().declared(item));
      }
    }
    List<IndexField> matching =
        search.fields().all().stream()
            .filter(field -> field.dynamic() ? mayMatchGlob(field) : matchesGlob(field.name()))
            .toList();
    (items.isEmpty() ? defaults : matching)
        .stream()
            .filter(field -> field.stored() && HighlightQuery.holdsText(field))
            .forEach(unnamed::add);
  }

  /** Whether Solr stores a field's texts. FieldPlanner decides that. */
  static boolean isStoredInSolr(IndexField field, SearchContext search) {
    return field.kind() == FieldKind.WORDS
        && field.searchable()
        && search
            .fields()
            .originOf(field)
            .filter(path -> path.name().equals(path.column().name()) && !path.isDynamic())
            .isPresent();
  }

  /** Settles the fields that no one named, and gives all. */
  CompletableFuture<Collection<IndexField>> resolve() {
    boolean anyMasked = unnamed.stream().anyMatch(this::isMasked);
    return (anyMasked ? search.scope().mayUnmask() : completedFuture(true))
        .thenApply(
            mayUnmask -> {
              for (IndexField field : unnamed) {
                if (!canHighlight(field)) {
                  search.scope().warn(lacksAnalyzer(field));
                } else if (mayUnmask || !isMasked(field)) {
                  chosen.putIfAbsent(field.name(), search.fields().use(field));
                }
              }
              return chosen.values();
            });
  }

  /** The fields of one row, with its own instances of the dynamic ones. */
  Collection<IndexField> of(RowTexts row) {
    Map<String, IndexField> fields = new LinkedHashMap<>();
    for (IndexField field : chosen.values()) {
      if (!field.dynamic()) {
        fields.put(field.name(), field);
        continue;
      }
      row.names().stream()
          .filter(name -> FieldNames.matches(field.name(), name) && matchesGlob(name))
          .flatMap(name -> search.fields().find(name).stream())
          // A longer pattern or a declared field may own the name, and be masked or not stored.
          .filter(own -> own.stored() && own.kind() == field.kind() && canHighlight(own))
          .filter(own -> field.columns().containsAll(own.columns()))
          .forEach(own -> fields.putIfAbsent(own.name(), own));
    }
    return fields.values();
  }

  /** As in Solr, a field without stored text gets no snippet, but can have an alternate. */
  private void addNamed(IndexField field) {
    if (!field.stored()) {
      search
          .scope()
          .warn(
              "hl.fl names %s, which is not stored, so it has no snippets"
                  .formatted(quote(field.name())));
    } else if (!canHighlight(field)) {
      throw new InvalidSearchException(lacksAnalyzer(field));
    }
    chosen.put(field.name(), field);
  }

  private boolean canHighlight(IndexField field) {
    return isStoredInSolr(field, search) || RowHighlighter.analyzer(field).isPresent();
  }

  private static String lacksAnalyzer(IndexField field) {
    return "%s cannot be highlighted: only Solr has its analyzer, and stores only the texts of whole columns"
        .formatted(quote(field.name()));
  }

  private boolean isMasked(IndexField field) {
    return RowTexts.columnsOf(field, search.table()).stream().anyMatch(Column::masked);
  }

  private boolean matchesGlob(String name) {
    return globs.stream().anyMatch(glob -> Globs.matches(glob, name));
  }

  /** False only if the texts before their first wildcards differ. */
  private boolean mayMatchGlob(IndexField dynamic) {
    String own = dynamic.name().split("\\*", 2)[0];
    return globs.stream()
        .map(glob -> glob.split("[*?]", 2)[0])
        .anyMatch(start -> start.startsWith(own) || own.startsWith(start));
  }
}
