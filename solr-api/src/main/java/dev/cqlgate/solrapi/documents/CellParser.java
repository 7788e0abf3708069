package dev.cqlgate.solrapi.documents;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.driver.api.core.type.VectorType;
import dev.cqlgate.types.CellOrder;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The inverse of {@link CellFormatter}. It also reads the forms that Solr's clients write. Its
 * methods throw {@link IllegalArgumentException} for what is no value of the type.
 *
 * <p>Sets and maps come out sorted at every depth, since Cassandra sorts only the outermost.
 */
public final class CellParser {
  private static final CellParser TIMELESS = new CellParser(Optional.empty());

  /** How a {@code time} outside the day is written. A valid time has a colon. */
  private static final Pattern STRAY_TIME = Pattern.compile("-\\d{1,19}|\\d{14,19}");

  private final ScalarParser scalars;

  private CellParser(Optional<Instant> now) {
    this.scalars = new ScalarParser(now);
  }

  /** A parser for which NOW is this instant. */
  public static CellParser at(Instant now) {
    return new CellParser(Optional.of(now));
  }

  /** The cell that a text spells. An empty text is a cell of no bytes, which a key can have. */
  public static ByteBuffer parse(DataType type, String text) {
    if (text.isEmpty()) {
      return ByteBuffer.allocate(0);
    }
    boolean strayTime = type.equals(DataTypes.TIME) && STRAY_TIME.matcher(text).matches();
    return TIMELESS.cell(strayTime ? DataTypes.BIGINT : type, new InputValue.Text(text));
  }

  /** The cell of a value. One with parts may be given as the text of its JSON, at any depth. */
  public ByteBuffer cell(DataType type, InputValue given) {
    if (!Validators.hasParts(type)) {
      return scalars.parse(type, given);
    }
    InputValue value =
        given instanceof InputValue.Text json
            ? JsonInput.container(json.text()).orElse(given)
            : given;
    if (value instanceof InputValue.Elements array && type instanceof ContainerType container) {
      return collection(container, array.elements());
    } else if (value instanceof InputValue.Elements array && type instanceof TupleType tuple) {
      return tuple(tuple.getComponentTypes(), array.elements());
    } else if (value instanceof InputValue.Members object && type instanceof MapType map) {
      return map(map, object.members());
    } else if (value instanceof InputValue.Members object && type instanceof TupleType tuple) {
      List<DataType> types = tuple.getComponentTypes();
      List<String> names =
          IntStream.rangeClosed(1, types.size()).mapToObj(i -> "field" + i).toList();
      return tuple(types, inOrder(names, object));
    } else if (value instanceof InputValue.Members object && type instanceof UserDefinedType user) {
      List<String> names = user.getFieldNames().stream().map(CqlIdentifier::asInternal).toList();
      return tuple(user.getFieldTypes(), inOrder(names, object));
    }
    boolean isArray = type instanceof ContainerType || type instanceof TupleType;
    throw new IllegalArgumentException(
        "%s. Write it as a JSON %s"
            .formatted(
                ScalarParser.invalid(type, given).getMessage(), isArray ? "array" : "object"));
  }

  private ByteBuffer collection(ContainerType type, List<InputValue> elements) {
    List<ByteBuffer> cells = new ArrayList<>(elements.size());
    elements.forEach(element -> cells.add(element(type.getElementType(), element)));
    if (type instanceof VectorType vector) {
      if (cells.size() != vector.getDimensions()) {
        throw new IllegalArgumentException(
            "The vector has %s elements, not %s".formatted(vector.getDimensions(), cells.size()));
      }
      return Cells.vector(vector, cells);
    } else if (type instanceof SetType) {
      Set<ByteBuffer> sorted = new TreeSet<>(new CellOrder(type.getElementType()));
      sorted.addAll(cells);
      return Cells.list(List.copyOf(sorted));
    }
    return Cells.list(cells);
  }

  private ByteBuffer map(MapType type, List<InputValue.Member> entries) {
    Map<ByteBuffer, ByteBuffer> sorted = new TreeMap<>(new CellOrder(type.getKeyType()));
    for (InputValue.Member entry : entries) {
      ByteBuffer key = cell(type.getKeyType(), new InputValue.Text(entry.name()));
      if (sorted.put(key, element(type.getValueType(), entry.value())) != null) {
        throw twice(entry);
      }
    }
    return Cells.map(sorted);
  }

  private ByteBuffer element(DataType type, InputValue value) {
    if (value.equals(InputValue.NULL)) {
      throw new IllegalArgumentException("A collection cannot hold null. Leave it out");
    }
    return cell(type, value);
  }

  private ByteBuffer tuple(List<DataType> types, List<InputValue> members) {
    if (members.size() > types.size()) {
      throw new IllegalArgumentException(
          "The tuple has %s members, not %s".formatted(types.size(), members.size()));
    }
    List<@Nullable ByteBuffer> cells = new ArrayList<>();
    for (InputValue member : members) {
      cells.add(member.equals(InputValue.NULL) ? null : cell(types.get(cells.size()), member));
    }
    return Cells.tuple(cells);
  }

  /**
   * Members after the last named one are left out. A partition key is its bytes, and a row from
   * before ALTER TYPE lacks the newer members.
   */
  private static List<InputValue> inOrder(List<String> names, InputValue.Members object) {
    List<InputValue> values = new ArrayList<>(List.of(InputValue.NULL));
    Set<String> seen = new HashSet<>();
    for (InputValue.Member member : object.members()) {
      int position = names.indexOf(member.name());
      if (position < 0) {
        throw new IllegalArgumentException(
            "The type has no member %s, only %s".formatted(quote(member.name()), names));
      } else if (!seen.add(member.name())) {
        throw twice(member);
      }
      while (values.size() <= position) {
        values.add(InputValue.NULL);
      }
      values.set(position, member.value());
    }
    return values;
  }

  private static IllegalArgumentException twice(InputValue.Member member) {
    return new IllegalArgumentException(quote(member.name()) + " is given twice. Keep one");
  }
}
