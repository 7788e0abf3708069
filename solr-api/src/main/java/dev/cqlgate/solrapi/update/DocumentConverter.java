package dev.cqlgate.solrapi.update;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.solrapi.documents.CellParser;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.documents.UniqueKey;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.CellOrder;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;

/**
 * Turns documents and ids into changes of rows: the inverse of {@link RowFields}. It throws {@link
 * InvalidSearchException} for whatever Cassandra or the index would refuse later.
 */
final class DocumentConverter {
  private static final int MAX_KEY_BYTES = 0xFFFF;

  /** What each column adds to a partition key of several. */
  private static final int COMPONENT_OVERHEAD_BYTES = 3;

  /** By default Cassandra refuses a write of 16 MiB, and may close the connection that sent it. */
  private static final int MAX_ROW_BYTES = 15 << 20;

  private final SearchIndex index;
  private final TableShape table;
  private final UniqueKey uniqueKey;
  private final FieldTargets targets;
  private final CellParser parser;
  private final FieldCells fieldCells;
  private final Map<String, Integer> positions = new HashMap<>();

  DocumentConverter(SearchIndex index, Instant now, IntConsumer chargeValue) {
    this.index = index;
    this.table = index.shape();
    this.uniqueKey = new UniqueKey(table);
    this.targets = new FieldTargets(index);
    this.parser = CellParser.at(now);
    this.fieldCells = new FieldCells(parser, chargeValue);
    table.columns().forEach(column -> positions.put(column.name(), positions.size()));
  }

  void requireField(String name) {
    if (!isUniqueKey(name)) {
      targets.of(name);
    }
  }

  Change.OfRow add(List<InputValue.Member> fields) {
    Map<String, List<InputValue>> byName = new LinkedHashMap<>();
    for (InputValue.Member field : fields) {
      byName.computeIfAbsent(field.name(), absent -> new ArrayList<>(1)).add(field.value());
    }
    List<InputValue> ids = isUniqueKey(UniqueKey.FIELD) ? byName.remove(UniqueKey.FIELD) : null;
    Map<Column, ColumnFields> byColumn = new LinkedHashMap<>();
    byName.forEach(
        (name, values) -> {
          FieldTargets.Target target = targets.of(name);
          byColumn
              .computeIfAbsent(
                  target.path().column(), column -> new ColumnFields(column, fieldCells, parser))
              .add(name, target, values);
        });
    Map<Integer, Optional<ByteBuffer>> cells = new HashMap<>();
    byColumn.forEach((column, own) -> cells.put(positions.get(column.name()), own.cell()));
    if (ids != null) {
      ids.forEach(id -> completeKey(id, cells));
    }
    RowKey key = requireKey(cells);
    Change.OfRow change = Change.OfRow.add(cells);
    if (change.packed().remaining() > MAX_ROW_BYTES) {
      throw new InvalidSearchException(
          "Its row has over %s MiB, which is too much for one write"
              .formatted(MAX_ROW_BYTES >> 20));
    }
    requireIndexable(key, cells);
    return change;
  }

  Change.OfRow delete(InputValue id) {
    return Change.OfRow.delete(requireValid(key(id)));
  }

  /** The key as the document gives it, such as {@code id 'a'}, or nothing if it has none. */
  Optional<String> describeKey(List<InputValue.Member> fields) {
    Set<String> names = new HashSet<>(Set.of(UniqueKey.FIELD));
    table.primaryKey().forEach(column -> names.add(column.name()));
    return fields.stream()
        .filter(field -> names.remove(field.name()))
        .map(field -> field.name() + " " + quote(field.value().text()))
        .reduce((first, second) -> first + ", " + second);
  }

  private boolean isUniqueKey(String name) {
    return name.equals(UniqueKey.FIELD) && !positions.containsKey(name);
  }

  /** A compound key may be a JSON array, as well as the text of one. */
  private RowKey key(InputValue id) {
    List<Column> columns = table.primaryKey();
    List<InputValue> values = List.of(id);
    if (uniqueKey.isCompound()
        && id instanceof InputValue.Elements array
        && array.elements().size() == columns.size()) {
      values = array.elements();
    } else if (uniqueKey.isCompound()) {
      if (!(id instanceof InputValue.Text) || id.text().length() > 4 * MAX_KEY_BYTES) {
        throw new InvalidSearchException(
            "A key of %s is a JSON array with a text for each of %s, not %s"
                .formatted(
                    table.id(), columns.stream().map(Column::name).toList(), quote(id.text())));
      }
      return uniqueKey.parse(id.text());
    }
    Map<Integer, Optional<ByteBuffer>> cells = new HashMap<>();
    for (Column column : columns) {
      List<InputValue> value = List.of(values.get(cells.size()));
      cells.put(cells.size(), fieldCells.of(column.name(), targets.of(column.name()), value));
    }
    return requireKey(cells);
  }

  /** Takes from {@code _uniqueKey} the parts that the fields lack, and compares the others. */
  private void completeKey(InputValue id, Map<Integer, Optional<ByteBuffer>> cells) {
    List<ByteBuffer> parts = key(id).cells();
    for (int i = 0; i < parts.size(); i++) {
      Column column = table.primaryKey().get(i);
      Optional<ByteBuffer> own = cells.getOrDefault(i, Optional.empty());
      if (own.isEmpty()) {
        // An empty number in the key counts as missing, as it does in the field.
        cells.put(
            i, Optional.of(parts.get(i)).filter(part -> CellValues.hasValue(column.type(), part)));
      } else if (new CellOrder(column.type()).compare(own.get(), parts.get(i)) != 0) {
        throw new InvalidSearchException(
            "Its _uniqueKey %s disagrees with its field %s. Remove _uniqueKey to write another row"
                .formatted(quote(id.text()), quote(column.name())));
      }
    }
  }

  private RowKey requireKey(Map<Integer, Optional<ByteBuffer>> cells) {
    for (Column column : table.primaryKey()) {
      if (cells.getOrDefault(positions.get(column.name()), Optional.empty()).isEmpty()) {
        throw new InvalidSearchException(
            "The field %s is missing. It is part of the primary key of %s"
                .formatted(quote(column.name()), table.id()));
      }
    }
    return requireValid(RowStatements.key(table, cells));
  }

  private RowKey requireValid(RowKey key) {
    List<ByteBuffer> partition = key.partition().components();
    int overhead = partition.size() == 1 ? 0 : COMPONENT_OVERHEAD_BYTES * partition.size();
    if (overhead + length(partition) == 0) {
      throw new InvalidSearchException(
          "The field %s is empty, which a partition key cannot be"
              .formatted(quote(table.partitionKey().get(0).name())));
    }
    requireShort(table.partitionKey(), overhead + length(partition));
    requireShort(table.clustering(), length(key.clustering()));
    return key;
  }

  private static void requireShort(List<Column> columns, long bytes) {
    if (bytes > MAX_KEY_BYTES) {
      throw new InvalidSearchException(
          "The key %s has %s bytes, and Cassandra allows %s"
              .formatted(columns.stream().map(Column::name).toList(), bytes, MAX_KEY_BYTES));
    }
  }

  private static long length(List<ByteBuffer> cells) {
    return cells.stream().mapToLong(ByteBuffer::remaining).sum();
  }

  /** Solr refuses such a document. Written anyway, it would be a row that no search finds. */
  private void requireIndexable(RowKey key, Map<Integer, Optional<ByteBuffer>> cells) {
    try {
      index
          .newest()
          .mapper()
          .map(
              key,
              column ->
                  cells.getOrDefault(positions.get(column.name()), Optional.empty()).orElse(null));
    } catch (IllegalArgumentException unfit) {
      throw new InvalidSearchException("The index cannot take it: " + unfit.getMessage());
    }
  }
}
