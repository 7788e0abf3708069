package dev.cqlgate.solrapi.documents;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.solr.common.util.StrUtils;

/**
 * A row's key as users of Solr's API write it: the value of a lone key column, or else a JSON array
 * of the values as texts, such as {@code ["7","blue"]}.
 */
public record UniqueKey(TableShape table) {
  /** DSE's field for a compound key. */
  public static final String FIELD = "_uniqueKey";

  public boolean isCompound() {
    return table.primaryKey().size() > 1;
  }

  /** The field that holds the key. */
  public String fieldName() {
    return isCompound() ? FIELD : table.primaryKey().get(0).name();
  }

  /** The key of a row as its reader sees it, so a masked key stays masked. */
  public String of(SelectedRow row) {
    List<String> values =
        table.primaryKey().stream()
            .map(
                column ->
                    row.cell(column).map(cell -> CellFormatter.of(column.type(), cell)).orElse(""))
            .toList();
    return isCompound() ? CellFormatter.JSON.valueToTree(values).toString() : values.get(0);
  }

  /**
   * The key that a text names.
   *
   * @throws InvalidSearchException if it is no key of this table
   */
  public RowKey parse(String text) {
    List<Column> columns = table.primaryKey();
    List<String> values = isCompound() ? elements(text) : List.of(text);
    List<ByteBuffer> cells = new ArrayList<>();
    for (Column column : columns) {
      try {
        cells.add(CellParser.parse(column.type(), values.get(cells.size())));
      } catch (IllegalArgumentException invalid) {
        throw new InvalidSearchException(
            "The key %s does not fit the column %s: %s"
                .formatted(quote(text), column.name(), invalid.getMessage()));
      }
    }
    int partition = table.partitionKey().size();
    return RowKey.of(cells.subList(0, partition), cells.subList(partition, cells.size()))
        .canonical(table);
  }

  /**
   * Splits a list of keys at its commas. A comma within a key has a backslash before it, unless the
   * keys are plain JSON arrays.
   */
  public List<String> split(String list) {
    if (isCompound()) {
      try {
        JsonNode arrays = CellFormatter.JSON.readTree("[" + list + "]");
        return arrays.valueStream().map(JsonNode::toString).toList();
      } catch (JsonProcessingException escaped) {
        // SolrJ escapes every comma in a key.
      }
    }
    return StrUtils.splitSmart(list, ",", true);
  }

  private List<String> elements(String text) {
    List<String> values = new ArrayList<>();
    try {
      JsonNode array = CellFormatter.JSON.readTree(text);
      if (array.isArray() && array.valueStream().noneMatch(JsonNode::isNull)) {
        array.forEach(value -> values.add(value.isValueNode() ? value.asText() : value.toString()));
      }
    } catch (JsonProcessingException malformed) {
      // The same error as for an array of the wrong length.
    }
    if (values.size() != table.primaryKey().size()) {
      throw new InvalidSearchException(
          "A key of %s is a JSON array with a text for each of %s, not %s"
              .formatted(
                  table.id(), table.primaryKey().stream().map(Column::name).toList(), quote(text)));
    }
    return values;
  }
}
