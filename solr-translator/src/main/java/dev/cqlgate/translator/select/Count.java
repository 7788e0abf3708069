package dev.cqlgate.translator.select;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Selector;
import dev.cqlgate.cql.Term;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A select list of {@code count(*)}. Its value is the number of hits that Solr reports. */
public final class Count {
  private final List<String> names;
  private final boolean json;

  private Count(List<String> names, boolean json) {
    this.names = names;
    this.json = json;
  }

  public static Optional<Count> of(Select select) {
    List<Select.Item> items = select.items();
    if (items.isEmpty() || !items.stream().map(Select.Item::selector).allMatch(Count::countsRows)) {
      return Optional.empty();
    }
    List<String> names = items.stream().map(item -> item.alias().orElse("count")).toList();
    return Optional.of(new Count(names, select.json()));
  }

  public ResultColumns columns() {
    return json ? ResultColumns.JSON : new ResultColumns(names, DataTypes.BIGINT);
  }

  public List<ByteBuffer> row(long total) {
    return json
        ? ResultColumns.jsonRow(names, Collections.nCopies(names.size(), Long.toString(total)))
        : names.stream().map(name -> ByteBuffer.allocate(Long.BYTES).putLong(0, total)).toList();
  }

  /**
   * Whether the selector is {@code count(*)}, or a count of a constant such as {@code count(1)}.
   */
  private static boolean countsRows(Selector selector) {
    return selector instanceof Selector.CountAll
        || (selector instanceof Selector.Call call
            && call.function().isUnqualified("count")
            && call.children().size() == 1
            && call.children().get(0) instanceof Selector.Value value
            && value.term() instanceof Term.Constant);
  }
}
