package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.SolrType;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a reload would do to an index.
 *
 * @param next the index that the pending files make
 * @param needsNewCollection whether the existing Lucene index cannot take the new schema
 * @param fillsSuggester whether a suggester needs values that the documents lack
 * @param reindexReason why existing documents must be reindexed, as a clause, if they must
 * @param retiredFields for a reload in place: the Solr fields that the collection once had. Lucene
 *     remembers their types, so they cannot return to it
 */
public record IndexChange(
    CompiledIndex next,
    boolean needsNewCollection,
    boolean fillsSuggester,
    Optional<String> reindexReason,
    Set<String> retiredFields) {

  private static final String FORCE = "<dseTypeMappingVersion force=\"true\">";
  private static final int MAX_REASONS = 3;

  public IndexChange {
    retiredFields = Set.copyOf(retiredFields);
  }

  /**
   * Compiles the pending files and compares the result with the active index.
   *
   * @param retiredFields the retired fields of the last change to this collection
   * @throws SchemaException if the files are invalid, or the rules for changing a mapping forbid
   *     them
   */
  public static IndexChange of(
      CompiledIndex active, Set<String> retiredFields, TableShape table, IndexResources pending) {
    TypeMapping mapping = active.mapping();
    checkSwitch(mapping, pending);
    CompiledIndex next = IndexCompiler.compile(table, pending, mapping);
    if (mapping != TypeMapping.VERSION_2 && !configOf(pending).isForced()) {
      checkTypesAreKept(active, next);
    }

    Map<String, FieldSignature> before = active.signatures();
    Map<String, FieldSignature> after = next.signatures();
    boolean needsNewCollection = clashes(before, after, retiredFields);
    Set<String> retired = new TreeSet<>(retiredFields);
    retired.addAll(before.keySet());
    retired.removeAll(after.keySet());
    return new IndexChange(
        next,
        needsNewCollection,
        after.entrySet().stream()
            .anyMatch(
                now ->
                    now.getValue().servesSuggester()
                        && !now.getValue().equals(before.get(now.getKey()))),
        reindexReason(active, next),
        needsNewCollection ? Set.of() : retired);
  }

  /**
   * Checks a change of the mapping version. Unlike the other checks, it needs no compiled index.
   *
   * @throws SchemaException if the pending files name another mapping version without force
   */
  public static void checkSwitch(TypeMapping active, IndexResources pending) {
    DeclaredConfig config = configOf(pending);
    TypeMapping wanted = config.mapping(active);
    if (wanted != active && !config.isForced()) {
      throw new SchemaException(
          ("The index has dseTypeMappingVersion %d, and the new solrconfig.xml has %d. To switch,"
                  + " write %s%d</dseTypeMappingVersion>, then reload and reindex")
              .formatted(active.version(), wanted.version(), FORCE, wanted.version()));
    }
  }

  private static DeclaredConfig configOf(IndexResources resources) {
    return new DeclaredConfig(resources.text(IndexResources.CONFIG));
  }

  private static void checkTypesAreKept(CompiledIndex active, CompiledIndex next) {
    next.solrTypes()
        .forEach(
            (field, type) -> {
              SolrType old = active.solrTypes().getOrDefault(field, type);
              if (!old.equals(type)) {
                throw new SchemaException(
                    "Field %s changes from %s to %s, which dseTypeMappingVersion %d allows only with %s in solrconfig.xml"
                        .formatted(field, old, type, next.mapping().version(), FORCE));
              }
            });
  }

  /** Whether a Lucene field that the collection may hold would get another structure. */
  private static boolean clashes(
      Map<String, FieldSignature> before, Map<String, FieldSignature> after, Set<String> retired) {
    // Solr replaces a row's children only if the row was indexed with _root_.
    if (before.containsKey(DocumentFields.ROOT) != after.containsKey(DocumentFields.ROOT)) {
      return true;
    }
    for (String earlier : Stream.concat(before.keySet().stream(), retired.stream()).toList()) {
      FieldSignature old = before.get(earlier);
      boolean keepsItsName = old != null && after.containsKey(earlier);
      for (Map.Entry<String, FieldSignature> now : after.entrySet()) {
        String name = now.getKey();
        // A field that is still declared takes precedence over the patterns that match its name.
        boolean shadowed =
            keepsItsName
                && !name.equals(earlier)
                && (before.containsKey(name) || !DeclaredSchema.isPattern(earlier));
        boolean alike = old != null && old.structure().equals(now.getValue().structure());
        if (FieldNames.overlap(earlier, name) && !shadowed && !alike) {
          return true;
        }
      }
    }
    return false;
  }

  private static Optional<String> reindexReason(CompiledIndex active, CompiledIndex next) {
    Set<String> reasons = new LinkedHashSet<>();
    TypeMapping mapping = next.mapping();
    if (mapping != active.mapping()) {
      reasons.add("dseTypeMappingVersion is now " + mapping.version());
    }
    Set<String> known =
        active.signatures().values().stream()
            .map(FieldSignature::subject)
            .collect(Collectors.toSet());
    next.signatures()
        .forEach(
            (name, now) -> {
              if (!now.equals(active.signatures().get(name))) {
                reasons.add(
                    now.subject() + (known.contains(now.subject()) ? " has changed" : " is new"));
              }
            });
    // A document's hash covers all indexed columns, so removing a column also makes it stale.
    List<String> kept = next.schema().columns().stream().map(Column::name).toList();
    active.schema().columns().stream()
        .filter(column -> !column.isPrimaryKey() && !kept.contains(column.name()))
        .forEach(column -> reasons.add("its documents still hold column " + column.name()));
    String first = reasons.stream().limit(MAX_REASONS).collect(Collectors.joining(", "));
    return reasons.isEmpty()
        ? Optional.empty()
        : Optional.of(reasons.size() > MAX_REASONS ? first + ", and more" : first);
  }
}
