package dev.cqlgate.solrapi.documents;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.types.CellValues;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;

/** A value as a client wrote it, in any format, before it has a column's type. */
public sealed interface InputValue {
  InputValue NULL = new Null();

  /** The value as an error shows it, or as the text of a scalar. */
  String text();

  /** JSON's null. */
  record Null() implements InputValue {
    @Override
    public String text() {
      return "null";
    }
  }

  /** A string, a boolean or a date. */
  record Text(String text) implements InputValue {}

  /** A number of JSON or javabin, with every digit that was written. */
  record Numeral(String text) implements InputValue {}

  /** Javabin's bytes. */
  record Bytes(ByteBuffer bytes) implements InputValue {
    @Override
    public String text() {
      return CellValues.text(DataTypes.BLOB, bytes);
    }
  }

  /** An array. */
  record Elements(List<InputValue> elements) implements InputValue {
    @Override
    public String text() {
      return elements.stream().map(InputValue::text).collect(Collectors.joining(", ", "[", "]"));
    }
  }

  /** An object, in which a name may recur. */
  record Members(List<Member> members) implements InputValue {
    @Override
    public String text() {
      return members.stream()
          .map(member -> member.name() + ": " + member.value().text())
          .collect(Collectors.joining(", ", "{", "}"));
    }
  }

  /** A member of an object, or a field of a document. */
  record Member(String name, InputValue value) {}
}
