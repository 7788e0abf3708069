package dev.cqlgate.translator.json;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.codec.registry.CodecRegistry;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * DSE's {@code route.partition} and {@code route.range}. In DSE they selected nodes and never
 * filtered rows. So they are only validated here, and every shard is searched.
 */
public record RouteHints(List<String> partitions, List<String> range) {
  static final String PARTITION = "route.partition";
  static final String RANGE = "route.range";
  static final RouteHints NONE = new RouteHints(List.of(), List.of());

  private static final Set<DataType> CHECKED_TYPES =
      Set.of(
          DataTypes.TINYINT,
          DataTypes.SMALLINT,
          DataTypes.INT,
          DataTypes.BIGINT,
          DataTypes.VARINT,
          DataTypes.UUID,
          DataTypes.TIMEUUID);

  public void check(TableShape table, boolean hasTokenRelation) {
    if (hasTokenRelation && !equals(NONE)) {
      throw new InvalidSearchException(
          "token() cannot be combined with \"%s\". Remove one of them"
              .formatted(partitions.isEmpty() ? RANGE : PARTITION));
    }
    partitions.forEach(partition -> checkPartition(partition, table.partitionKey()));
    if (!range.isEmpty()) {
      checkRange(String.join(",", range));
    }
  }

  /**
   * Validates one item. The parts of a key are joined by {@code |}, and commas may separate several
   * keys, as they do over HTTP.
   */
  private static void checkPartition(String item, List<Column> key) {
    String unescaped = item.replaceAll("(?s)\\\\.", "_");
    if (fits(unescaped, key)
        || Stream.of(unescaped.split(",", -1)).allMatch(one -> fits(one, key))) {
      return;
    }
    String form = key.stream().map(Column::name).collect(Collectors.joining("|"));
    throw JsonMembers.wrongValue(PARTITION, "a partition key of the form " + form, item);
  }

  private static boolean fits(String partition, List<Column> key) {
    String[] parts = partition.split("\\|", -1);
    if (parts.length != key.size()) {
      return false;
    }
    for (int i = 0; i < parts.length; i++) {
      if (!canBe(parts[i].strip(), key.get(i).type())) {
        return false;
      }
    }
    return true;
  }

  /** Whether a text is a valid value. Only types with an unambiguous notation are checked. */
  private static boolean canBe(String value, DataType type) {
    if (!CHECKED_TYPES.contains(type)) {
      return true;
    }
    try {
      return CodecRegistry.DEFAULT.codecFor(type).parse(value) != null;
    } catch (IllegalArgumentException misspelled) {
      return false;
    }
  }

  private static void checkRange(String range) {
    String[] tokens = range.split(",", -1);
    if (tokens.length != 2
        || !Stream.of(tokens).allMatch(token -> canBe(token.strip(), DataTypes.BIGINT))) {
      throw JsonMembers.wrongValue(RANGE, "two Murmur3 tokens such as [\"-500\",\"900\"]", range);
    }
  }
}
