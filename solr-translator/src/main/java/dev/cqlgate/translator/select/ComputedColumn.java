package dev.cqlgate.translator.select;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Selector;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Column;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A selector that the gateway computes from a hit: {@code score()} or {@code highlight()}. */
public sealed interface ComputedColumn {
  /** Its index in the select list. */
  int position();

  String name();

  /** The selector that is sent to Cassandra instead. */
  String substitute();

  /** Its cell, given the cell that Cassandra returned for the substitute. */
  @Nullable ByteBuffer cell(Hit hit, @Nullable ByteBuffer fetched);

  /**
   * Its value in {@code SELECT JSON}, given the value that Cassandra returned for the substitute.
   */
  String json(Hit hit, @Nullable String fetched);

  /**
   * Whether a selector is one of these. Calls with other arguments are left to Cassandra, because
   * users may have functions with the same names.
   */
  static boolean isCalledBy(Selector selector) {
    return selector instanceof Selector.Call call
        && ((call.function().isUnqualified("score") && call.children().isEmpty())
            || (call.function().isUnqualified("highlight")
                && call.children().size() == 1
                && call.children().get(0) instanceof Selector.Column));
  }

  static Optional<ComputedColumn> of(Select.Item item, int position, FieldResolver fields) {
    if (!isCalledBy(item.selector())) {
      return Optional.empty();
    }
    if (item.selector().children().isEmpty()) {
      return Optional.of(new Score(position, item.alias().orElse("score()")));
    }
    Column column = fields.column(((Selector.Column) item.selector().children().get(0)).name());
    if (!CellValues.isText(column.type())) {
      throw new InvalidSearchException(
          "highlight() works on text columns, and %s is of type %s"
              .formatted(column.name(), column.type().asCql(false, true)));
    }
    IndexField field = fields.declared(fields.fieldName(column.name()));
    if (!fields.isStored(column)) {
      throw new InvalidSearchException(
          "highlight() needs the index to store the text, and the field %s has stored=false"
              .formatted(field.name()));
    }
    return Optional.of(
        new Highlight(
            position,
            item.alias().orElse("highlight(" + column.name() + ")"),
            column,
            FieldResolver.require(field, FieldRole.WORDS, "highlight()").name()));
  }

  /** {@code score()}. */
  record Score(int position, String name) implements ComputedColumn {
    @Override
    public String substitute() {
      return "(float)0";
    }

    @Override
    public ByteBuffer cell(Hit hit, @Nullable ByteBuffer fetched) {
      return ByteBuffer.allocate(Float.BYTES).putFloat(0, score(hit));
    }

    @Override
    public String json(Hit hit, @Nullable String fetched) {
      return Float.isFinite(score(hit)) ? Float.toString(score(hit)) : "null";
    }

    private static float score(Hit hit) {
      return ((Number) Objects.requireNonNull(hit.fields().get(SortKey.SCORE))).floatValue();
    }
  }

  /**
   * {@code highlight(column)}. The text always comes from the row. If the index has an older text,
   * nothing is highlighted.
   */
  record Highlight(int position, String name, Column column, String solrName)
      implements ComputedColumn {
    @Override
    public String substitute() {
      return column.asCql();
    }

    @Override
    public @Nullable ByteBuffer cell(Hit hit, @Nullable ByteBuffer fetched) {
      return fetched == null
          ? null
          : ResultColumns.cell(markUp(hit, CellValues.text(DataTypes.TEXT, fetched)));
    }

    @Override
    public String json(Hit hit, @Nullable String fetched) {
      return fetched == null ? "null" : ResultColumns.jsonString(markUp(hit, fetched));
    }

    private String markUp(Hit hit, String text) {
      String escaped =
          text.replace("&", "&amp;")
              .replace("<", "&lt;")
              .replace(">", "&gt;")
              .replace("\"", "&quot;")
              .replace("'", "&#x27;");
      String marked = hit.highlights().getOrDefault(solrName, "").replace("&#x2F;", "/");
      return marked.replace("<em>", "").replace("</em>", "").equals(escaped) ? marked : escaped;
    }
  }
}
