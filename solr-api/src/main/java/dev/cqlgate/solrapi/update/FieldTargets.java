package dev.cqlgate.solrapi.update;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.MapType;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.solrapi.update.body.UpdateCommands;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.text.Spelling;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Finds the place in a row that a field of a document stands for. */
final class FieldTargets {
  /**
   * A column, a member within one, or an entry of a map that is either.
   *
   * @param mapKey the text of the entry's key
   * @param parsedAs see {@link IndexField#parsedAs}
   */
  record Target(ValuePath path, Optional<String> mapKey, Optional<DataType> parsedAs) {
    /** The type of the field's value. */
    DataType type() {
      return mapKey.isPresent() ? ((MapType) path.type()).getValueType() : path.type();
    }
  }

  private final TableShape table;
  private final IndexSchema schema;

  /** Every column and member, whether or not the index has a field for it. */
  private final Map<String, ValuePath> paths = new LinkedHashMap<>();

  FieldTargets(SearchIndex index) {
    this.table = index.shape();
    this.schema = index.newest().schema();
    ValuePath.all(table).forEach(path -> paths.putIfAbsent(path.name(), path));
  }

  /** Throws {@link InvalidSearchException} for a field that has no place. */
  Target of(String name) {
    ValuePath named = paths.get(name);
    if (named != null) {
      return new Target(named, Optional.empty(), Optional.empty());
    } else if (name.equals(DocumentFields.VERSION)) {
      throw new InvalidSearchException(
          "The field _version_ is not supported: rows have no version. Remove it, or use CQL's IF");
    } else if (name.equals("_childDocuments_") || name.equals(DocumentFields.ROOT)) {
      throw UpdateCommands.childDocument();
    }
    IndexField field =
        schema
            .field(name)
            .filter(any -> !FieldNames.isReserved(name))
            .orElseThrow(() -> unknown(name));
    ValuePath origin =
        field
            .origin()
            .map(paths::get)
            .orElseThrow(
                () ->
                    new InvalidSearchException(
                        "The field %s has no column in %s, so only a copyField can fill it. Remove it"
                            .formatted(quote(name), table.id())));
    return new Target(
        origin,
        origin.isDynamic() ? Optional.of(mapKey(origin, name)) : Optional.empty(),
        field.parsedAs());
  }

  /** The inverse of {@link IndexSchema#entryField}. */
  private String mapKey(ValuePath map, String field) {
    boolean isMember = !map.name().equals(map.column().name());
    String parent = isMember ? map.name().substring(0, map.name().lastIndexOf('.') + 1) : "";
    String prefix = CellValues.isText(((MapType) map.type()).getKeyType()) ? parent : map.name();
    if (!field.startsWith(prefix)) {
      throw unknown(field);
    }
    return field.substring(prefix.length());
  }

  private InvalidSearchException unknown(String name) {
    return new InvalidSearchException(
        "The field %s is unknown: it is no column of %s, and no field of its index.%s"
            .formatted(quote(name), table.id(), Spelling.hint(name, paths.keySet())));
  }
}
