package dev.cqlgate.session.terms;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.protocol.internal.ProtocolConstants;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.cql.Span;
import dev.cqlgate.cql.Term;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.types.CustomTypes;
import dev.cqlgate.types.Validators;
import dev.cqlgate.types.custom.ValueFormat;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns JSON into the CQL literal that has the same value, since Cassandra reads JSON only in a
 * write. It takes some JSON that Cassandra would refuse. Its methods throw {@link
 * RequestException}.
 */
final class JsonTerms {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Span NOWHERE = new Span(0, 0);

  private JsonTerms() {}

  /** Reads JSON into maps, lists, strings and numbers, as Cassandra does. */
  static @Nullable Object read(ByteBuffer utf8) {
    return read(StandardCharsets.UTF_8.decode(utf8.duplicate()).toString());
  }

  private static @Nullable Object read(String text) {
    try {
      return JSON.readValue(text, Object.class);
    } catch (JsonProcessingException malformed) {
      throw RequestException.invalid("Could not decode JSON: " + malformed.getOriginalMessage());
    }
  }

  /** As in CQL, a name keeps its letter case only in double quotes. */
  static Map<String, @Nullable Object> byName(Map<?, ?> object) {
    Map<String, @Nullable Object> named = new HashMap<>();
    for (Map.Entry<?, ?> entry : object.entrySet()) {
      String key = entry.getKey().toString();
      boolean quoted = key.length() > 1 && key.startsWith("\"") && key.endsWith("\"");
      String name = quoted ? key.substring(1, key.length() - 1) : key.toLowerCase(Locale.ROOT);
      // Cassandra renames the keys in place, so which of two such values stays depends on order.
      if (named.containsKey(name) || (!name.equals(key) && object.containsKey(name))) {
        throw RequestException.invalid("The JSON names " + name + " twice; keep one of the two");
      }
      named.put(name, entry.getValue());
    }
    return named;
  }

  static Term term(@Nullable Object written, DataType type) {
    Object value =
        written instanceof String text && Validators.hasParts(type) ? read(text) : written;
    if (value == null) {
      return new Term.Null(NOWHERE);
    }
    Optional<ValueFormat> format = CustomTypes.formatOf(type);
    if (format.isPresent()) {
      return custom(value, format.get());
    }
    if (value instanceof Map<?, ?> object && type instanceof UserDefinedType userType) {
      List<String> names =
          userType.getFieldNames().stream().map(CqlIdentifier::asInternal).toList();
      List<?> fields = names.stream().map(byName(object)::get).toList();
      return new Term.UserTypeLiteral(names, terms(fields, userType.getFieldTypes()), NOWHERE);
    }
    if (value instanceof Map<?, ?> object && type instanceof MapType map) {
      List<Term> keysAndValues = new ArrayList<>();
      for (Map.Entry<?, ?> entry : object.entrySet()) {
        keysAndValues.add(term(entry.getKey(), map.getKeyType()));
        keysAndValues.add(term(entry.getValue(), map.getValueType()));
      }
      return new Term.MapLiteral(keysAndValues, NOWHERE);
    }
    if (value instanceof List<?> array && type instanceof TupleType tuple) {
      return new Term.TupleLiteral(terms(array, tuple.getComponentTypes()), NOWHERE);
    }
    if (value instanceof List<?> array && type instanceof ContainerType container) {
      List<Term> elements = terms(array, List.of(container.getElementType()));
      return type instanceof SetType
          ? new Term.SetLiteral(elements, NOWHERE)
          : new Term.ListLiteral(elements, NOWHERE);
    }
    if (value instanceof Map || value instanceof List) {
      throw mismatch(type);
    }
    return constant(value, type);
  }

  private static List<Term> terms(List<?> array, List<DataType> typesInTurn) {
    List<Term> terms = new ArrayList<>(array.size());
    for (Object element : array) {
      terms.add(term(element, typesInTurn.get(terms.size() % typesInTurn.size())));
    }
    return terms;
  }

  /** A geometry or date range. GeoJSON becomes well-known text, which keeps every coordinate. */
  private static Term custom(Object value, ValueFormat format) {
    try {
      String text = value instanceof Map ? format.text(format.parseJson(value)) : value.toString();
      return new Term.Constant(Term.Kind.STRING, text, NOWHERE);
    } catch (IllegalArgumentException invalid) {
      throw RequestException.invalid(String.valueOf(invalid.getMessage()));
    }
  }

  private static Term constant(Object value, DataType type) {
    // Cassandra rounds a number to a double first, and that to a float.
    String text =
        value instanceof Number number && type.equals(DataTypes.FLOAT)
            ? Float.toString(number.floatValue())
            : value.toString();
    if (type.equals(DataTypes.TIMESTAMP) && text.equalsIgnoreCase("now")) {
      throw RequestException.invalid(
          "In JSON, \"now\" is another time whenever it is read; give the time");
    }
    Term.Kind kind = kindFor(type);
    // Only a string can be quoted, and so be left to Cassandra.
    if (kind != Term.Kind.STRING && LiteralEncoder.encode(kind, text, type) == null) {
      throw mismatch(type);
    }
    return new Term.Constant(kind, text, NOWHERE);
  }

  /** The type decides, since JSON may put any value in quotes. */
  private static Term.Kind kindFor(DataType type) {
    return switch (type.getProtocolCode()) {
      case ProtocolConstants.DataType.ASCII,
          ProtocolConstants.DataType.VARCHAR,
          ProtocolConstants.DataType.INET,
          ProtocolConstants.DataType.DATE,
          ProtocolConstants.DataType.TIME,
          ProtocolConstants.DataType.TIMESTAMP ->
          Term.Kind.STRING;
      case ProtocolConstants.DataType.UUID, ProtocolConstants.DataType.TIMEUUID -> Term.Kind.UUID;
      case ProtocolConstants.DataType.BOOLEAN -> Term.Kind.BOOLEAN;
      case ProtocolConstants.DataType.BLOB -> Term.Kind.HEX;
      default -> Term.Kind.INTEGER;
    };
  }

  private static RequestException mismatch(DataType type) {
    return RequestException.invalid("The JSON value is not of the type " + type.asCql(false, true));
  }
}
