package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the column or member whose values a declared field gets. */
final class OriginResolver {
  private final DeclaredSchema schema;
  private final List<ValuePath> allPaths;
  private final List<ValuePath> maps;
  private final List<Column> primaryKey;

  OriginResolver(DeclaredSchema schema, TableShape table) {
    this.schema = schema;
    this.primaryKey = table.primaryKey();
    this.allPaths = ValuePath.all(table).toList();
    this.maps = allPaths.stream().filter(ValuePath::isDynamic).toList();
  }

  Optional<ValuePath> of(DeclaredField field) {
    List<ValuePath> candidates = field.isDynamic() ? maps : allPaths;
    Optional<ValuePath> exact =
        candidates.stream().filter(path -> path.name().equals(field.stem())).findFirst();
    if (exact.isPresent() || schema.isCopyTarget(field)) {
      return exact;
    }
    return inAnotherCase(field, candidates)
        .or(() -> allPaths.stream().filter(path -> isRowKey(field, path)).findFirst())
        .or(() -> mapWithKeysLike(field));
  }

  /**
   * In the Thrift tables of DSE 3 the uniqueKey field stood for the row key, which CQL calls key.
   */
  boolean isRowKey(DeclaredField field, ValuePath path) {
    return schema.keyNames().equals(List.of(field.name()))
        && primaryKey.equals(List.of(path.column()))
        && path.name().equalsIgnoreCase("key")
        && schema.fields().stream().noneMatch(own -> own.name().equalsIgnoreCase("key"));
  }

  List<String> names() {
    return allPaths.stream().map(ValuePath::name).toList();
  }

  /**
   * Matches ignoring case. CQL lower-cases unquoted names, and schemas often keep the original
   * case.
   */
  private Optional<ValuePath> inAnotherCase(DeclaredField field, List<ValuePath> candidates) {
    return candidates.stream()
        .filter(path -> path.name().equalsIgnoreCase(field.stem()))
        .filter(path -> schema.fields().stream().noneMatch(own -> own.stem().equals(path.name())))
        .findFirst();
  }

  /** One key of a map, or a narrower pattern of keys, can have a field of its own. */
  private Optional<ValuePath> mapWithKeysLike(DeclaredField field) {
    return maps.stream()
        .filter(map -> field.name().startsWith(map.name()) || isUnderSuffixOf(map, field))
        .max(Comparator.comparingInt(map -> map.name().length()));
  }

  private boolean isUnderSuffixOf(ValuePath map, DeclaredField field) {
    return field.name().endsWith(map.name())
        && schema.fields().stream().anyMatch(own -> own.name().equals("*" + map.name()));
  }
}
