package dev.cqlgate.solrapi.documents;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.driver.api.core.type.VectorType;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a cell as a text. A tuple, a user type, a collection or a vector becomes JSON. */
public final class CellFormatter {
  /** Numbers keep every digit, in both directions. */
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final Set<DataType> INTEGERS =
      Set.of(
          DataTypes.TINYINT, DataTypes.SMALLINT, DataTypes.INT, DataTypes.BIGINT, DataTypes.VARINT);
  private static final Set<DataType> FRACTIONS =
      Set.of(DataTypes.FLOAT, DataTypes.DOUBLE, DataTypes.DECIMAL);

  private CellFormatter() {}

  public static String of(DataType type, ByteBuffer cell) {
    if (!CellValues.hasValue(type, cell)) {
      return "";
    } else if (Validators.hasParts(type)) {
      return json(type, cell).toString();
    } else if (type.equals(DataTypes.DURATION)) {
      String text =
          String.valueOf(TypeCodecs.DURATION.decode(cell.duplicate(), ProtocolVersion.V5));
      // The driver writes nothing for zero.
      return text.isEmpty() ? "0s" : text;
    }
    return CellValues.text(type.equals(DataTypes.COUNTER) ? DataTypes.BIGINT : type, cell);
  }

  private static JsonNode json(DataType type, @Nullable ByteBuffer cell) {
    if (cell == null || !CellValues.hasValue(type, cell)) {
      return NODES.nullNode();
    } else if (type instanceof UserDefinedType userType) {
      return object(userType, Cells.members(cell));
    } else if (type instanceof MapType map) {
      return object(map, Cells.elements(cell));
    } else if (type instanceof TupleType tuple) {
      return array(tuple.getComponentTypes(), Cells.members(cell));
    } else if (type instanceof VectorType vector) {
      return array(List.of(vector.getElementType()), Cells.elements(vector, cell));
    } else if (type instanceof ContainerType container) {
      return array(List.of(container.getElementType()), Cells.elements(cell));
    }
    String text = of(type, cell);
    boolean finite = !text.equals("NaN") && !text.endsWith("Infinity");
    return type.equals(DataTypes.BOOLEAN)
            || INTEGERS.contains(type)
            || (FRACTIONS.contains(type) && finite)
        ? NODES.rawValueNode(new RawValue(text))
        : NODES.textNode(text);
  }

  private static JsonNode object(UserDefinedType type, List<@Nullable ByteBuffer> members) {
    ObjectNode object = NODES.objectNode();
    // ALTER TYPE may have added members since the type was read.
    for (int i = 0; i < Math.min(members.size(), type.getFieldNames().size()); i++) {
      object.set(
          type.getFieldNames().get(i).asInternal(),
          json(type.getFieldTypes().get(i), members.get(i)));
    }
    return object;
  }

  private static JsonNode object(MapType type, List<ByteBuffer> keysAndValues) {
    ObjectNode object = NODES.objectNode();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      object.set(
          of(type.getKeyType(), keysAndValues.get(i)),
          json(type.getValueType(), keysAndValues.get(i + 1)));
    }
    return object;
  }

  private static JsonNode array(
      List<DataType> typesInTurn, List<? extends @Nullable ByteBuffer> elements) {
    ArrayNode array = NODES.arrayNode();
    elements.forEach(
        each -> array.add(json(typesInTurn.get(array.size() % typesInTurn.size()), each)));
    return array;
  }
}
