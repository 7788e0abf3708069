package dev.cqlgate.translator.select;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Selector;
import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.StoredColumn;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Makes rows from the index alone, for a select list whose every column the index holds. */
public final class SinglePass {
  /**
   * Limits how often a column may be selected. Each copy takes heap that the size of Solr's reply
   * does not show.
   */
  private static final int MAX_COPIES = 2;

  private final List<String> solrFields = new ArrayList<>();
  private final List<Function<Hit, Optional<ByteBuffer>>> sources = new ArrayList<>();
  private final TableShape table;
  private final IndexSchema schema;

  private SinglePass(TableShape table, IndexSchema schema) {
    this.table = table;
    this.schema = schema;
  }

  /** Empty if the rows must be read from Cassandra. */
  public static Optional<SinglePass> of(Select select, TableShape table, IndexSchema schema) {
    SinglePass pass = new SinglePass(table, schema);
    boolean possible =
        select.items().isEmpty()
            ? table.columns().stream().allMatch(pass::add)
            : select.items().stream().map(Select.Item::selector).allMatch(pass::add);
    return possible && !select.json() ? Optional.of(pass) : Optional.empty();
  }

  /** The cells that {@link FetchPlan#singleRowCql()} would read. */
  public List<ByteBuffer> cells(Hit hit) {
    List<ByteBuffer> cells = new ArrayList<>(sources.size());
    for (Function<Hit, Optional<ByteBuffer>> source : sources) {
      cells.add(source.apply(hit).orElse(null));
    }
    return cells;
  }

  /** Whether this plan makes that many cells. It may not, if the table has changed. */
  public boolean fits(int columnCount) {
    return sources.size() == columnCount;
  }

  public List<String> solrFields() {
    return solrFields;
  }

  private boolean add(Selector selector) {
    if (ComputedColumn.isCalledBy(selector)) {
      return selector.children().isEmpty()
          ? sources.add(hit -> Optional.empty())
          : add(selector.children().get(0));
    }
    return selector instanceof Selector.Column named
        && table.column(named.name()).filter(this::add).isPresent();
  }

  private boolean add(Column column) {
    // Only Cassandra can apply a mask.
    if (column.masked()) {
      return false;
    }
    Optional<StoredColumn> stored =
        schema.stored(column.name()).filter(field -> FieldNames.isPlain(field.solrName()));
    if (stored.isPresent()) {
      String name = stored.get().solrName();
      solrFields.add(name);
      return Collections.frequency(solrFields, name) <= MAX_COPIES
          && sources.add(
              hit -> Optional.ofNullable(hit.fields().get(name)).map(stored.get()::toCell));
    }
    int position = table.primaryKey().indexOf(column);
    return position >= 0
        && isKeptAsWritten(column)
        && sources.add(hit -> Optional.of(hit.key().cells().get(position)));
  }

  /**
   * Whether the id holds the column's exact bytes. It does not for clustering types whose equal
   * values are made canonical.
   */
  private static boolean isKeptAsWritten(Column key) {
    return key.kind() == Column.Kind.PARTITION_KEY
        || (Validators.cqlType(Validators.of(key.type())).equals(Optional.of(key.type()))
            && !key.type().equals(DataTypes.DECIMAL));
  }
}
