package dev.cqlgate.types;

import static java.util.Map.entry;

import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.CustomType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.ListType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.driver.api.core.type.VectorType;
import java.util.Map;
import java.util.Optional;

/** Converts between CQL types and Cassandra's validator names, which the mapping tables use. */
public final class Validators {
  private static final Map<DataType, String> SCALARS =
      Map.ofEntries(
          entry(DataTypes.ASCII, "AsciiType"),
          entry(DataTypes.BIGINT, "LongType"),
          entry(DataTypes.BLOB, "BytesType"),
          entry(DataTypes.BOOLEAN, "BooleanType"),
          entry(DataTypes.COUNTER, "CounterColumnType"),
          entry(DataTypes.DATE, "SimpleDateType"),
          entry(DataTypes.DECIMAL, "DecimalType"),
          entry(DataTypes.DOUBLE, "DoubleType"),
          entry(DataTypes.DURATION, "DurationType"),
          entry(DataTypes.FLOAT, "FloatType"),
          entry(DataTypes.INET, "InetAddressType"),
          entry(DataTypes.INT, "Int32Type"),
          entry(DataTypes.SMALLINT, "ShortType"),
          entry(DataTypes.TEXT, "UTF8Type"),
          entry(DataTypes.TIME, "TimeType"),
          entry(DataTypes.TIMESTAMP, "DateType"),
          entry(DataTypes.TIMEUUID, "TimeUUIDType"),
          entry(DataTypes.TINYINT, "ByteType"),
          entry(DataTypes.UUID, "UUIDType"),
          entry(DataTypes.VARINT, "IntegerType"),
          entry(CustomTypes.POINT, "PointType"),
          entry(CustomTypes.LINE_STRING, "LineStringType"),
          entry(CustomTypes.POLYGON, "PolygonType"),
          entry(CustomTypes.DATE_RANGE, "DateRangeType"));

  private Validators() {}

  /** The validator of the values that a column gives to the index: see {@link #valueType}. */
  public static String of(DataType columnType) {
    DataType type = valueType(columnType);
    if (type instanceof TupleType) {
      return "TupleType";
    } else if (type instanceof UserDefinedType) {
      return "UserType";
    } else if (type instanceof CustomType custom) {
      return SCALARS.getOrDefault(type, custom.getClassName());
    }
    return SCALARS.getOrDefault(type, type.asCql(false, true));
  }

  /** The CQL type of a validator; empty for tuples, user types and unknown names. */
  public static Optional<DataType> cqlType(String validator) {
    return SCALARS.entrySet().stream()
        .filter(entry -> entry.getValue().equals(validator))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** The scalar type with this name in CQL, such as {@code bigint}. */
  public static Optional<DataType> scalarType(String cqlName) {
    String name = cqlName.equals("varchar") ? "text" : cqlName;
    return SCALARS.keySet().stream()
        .filter(type -> type.asCql(false, true).equals(name))
        .findFirst();
  }

  /**
   * The innermost type of any lists, sets, vectors and map values: a scalar, tuple or user type.
   */
  public static DataType valueType(DataType type) {
    return elementType(type).map(Validators::valueType).orElse(type);
  }

  /** The type one level inside a list, set or vector, or that of a map's values. */
  public static Optional<DataType> elementType(DataType type) {
    if (type instanceof ListType list) {
      return Optional.of(list.getElementType());
    } else if (type instanceof SetType set) {
      return Optional.of(set.getElementType());
    } else if (type instanceof VectorType vector) {
      return Optional.of(vector.getElementType());
    } else if (type instanceof MapType map) {
      return Optional.of(map.getValueType());
    }
    return Optional.empty();
  }

  /** Whether a type is a collection, a vector, a tuple or a user type. */
  public static boolean hasParts(DataType type) {
    return type instanceof ContainerType
        || type instanceof MapType
        || type instanceof TupleType
        || type instanceof UserDefinedType;
  }
}
