package dev.cqlgate.types;

import dev.cqlgate.types.text.DataFiles;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One row of the mapping table: a field type of Solr or DSE, and the validators that fit it.
 *
 * @param name the class's simple name; for a TrieField also its type, as in {@code TrieField(long)}
 * @param validatorsByVersion for each mapping version in turn; empty where it does not list the
 *     type
 */
public record SolrType(String name, FieldKind kind, List<List<String>> validatorsByVersion) {
  private static final List<SolrType> ALL =
      DataFiles.table(SolrType.class, "type-mappings.txt").stream().map(SolrType::fromRow).toList();

  private static final Set<String> DSE_TYPES =
      Set.of(
          "AsciiStrField",
          "DecimalStrField",
          "InetField",
          "LowerCaseStrField",
          "SimpleDateField",
          "TimeField",
          "TimeUUIDField",
          "TupleField",
          "VarIntStrField");

  public static List<SolrType> all() {
    return ALL;
  }

  public static Optional<SolrType> named(String name) {
    return ALL.stream().filter(type -> type.name.equals(name)).findFirst();
  }

  /** Whether the class is DSE's own, and was never part of Solr. */
  public boolean isOfDse() {
    return DSE_TYPES.contains(name);
  }

  private static SolrType fromRow(List<String> row) {
    List<List<String>> validators =
        row.subList(2, row.size()).stream()
            .map(cell -> cell.equals("-") ? List.<String>of() : List.of(cell.split(",", -1)))
            .toList();
    return new SolrType(row.get(0), FieldKind.valueOf(row.get(1)), validators);
  }

  @Override
  public String toString() {
    return name;
  }
}
