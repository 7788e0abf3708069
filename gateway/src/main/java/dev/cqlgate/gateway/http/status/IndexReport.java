package dev.cqlgate.gateway.http.status;

import dev.cqlgate.indexer.IndexStatus;
import dev.cqlgate.indexer.IndexStatus.Rejection;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.ValuePath;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One index on the status page.
 *
 * @param state one of {@link IndexStatus.State}, {@code broken} or {@code unknown}
 * @param figures null if the index's status could not be read
 * @param mappingVersion null for a broken index
 * @param notices what the operator should know, in whole sentences
 */
record IndexReport(
    String table,
    String state,
    @Nullable Figures figures,
    @Nullable Integer mappingVersion,
    List<Field> fields,
    List<String> notices) {

  /** The figures of an {@link IndexStatus}. */
  record Figures(
      @Nullable Double progress,
      @Nullable Long documents,
      long backlog,
      long lagMillis,
      long rejected,
      List<Rejection> rejections) {

    /** Leaves out the document count and the rejected keys unless the user may read the table. */
    static Figures of(IndexStatus status, boolean mayRead) {
      return new Figures(
          status.progress().isPresent()
              ? Math.floor(status.progress().getAsDouble() * 1000) / 1000
              : null,
          mayRead && status.documents().isPresent() ? status.documents().getAsLong() : null,
          status.backlog(),
          status.lag().toMillis(),
          status.rejected(),
          mayRead ? status.rejections() : List.of());
    }
  }

  /** A row of the field table. A field that is only a copyField target has no CQL type. */
  record Field(
      String name,
      @Nullable String cqlType,
      String indexedAs,
      boolean searchable,
      boolean sortable,
      boolean facetable,
      boolean multiValued) {

    static Field of(IndexField field, IndexSchema schema) {
      return new Field(
          field.name(),
          field
              .origin()
              .flatMap(origin -> ValuePath.resolve(schema.table(), origin))
              .map(path -> path.type().asCql(false, true))
              .orElse(null),
          field.kind().name().toLowerCase(Locale.ROOT).replace('_', ' '),
          field.searchable(),
          field.as(FieldRole.SORT).isPresent(),
          field.as(FieldRole.FACET).isPresent(),
          field.multiValued());
    }
  }
}
