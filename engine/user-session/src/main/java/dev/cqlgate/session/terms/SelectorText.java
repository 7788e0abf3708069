package dev.cqlgate.session.terms;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.ListType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.driver.api.core.type.VectorType;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import dev.cqlgate.cql.Term;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Spells a term so that Cassandra evaluates it in a SELECT from a system table. There a user type
 * cannot be named, so it becomes the tuple that has the same bytes, and a user's function needs its
 * keyspace.
 */
final class SelectorText {
  /** An operation on constants takes its type from these receivers; a selector must be told. */
  private static final Set<DataType> TYPES_OF_OPERANDS =
      Set.of(
          DataTypes.TINYINT,
          DataTypes.SMALLINT,
          DataTypes.INT,
          DataTypes.BIGINT,
          DataTypes.FLOAT,
          DataTypes.DOUBLE,
          DataTypes.DECIMAL);

  private final TermContext source;
  private final StringBuilder cql = new StringBuilder();
  private final List<BoundValue> bound = new ArrayList<>();

  SelectorText(TermContext source) {
    this.source = source;
  }

  /** Returns a type's name, frozen and with tuples for user types. */
  static String typeName(DataType type) {
    if (type instanceof ListType list) {
      return frozen("list", List.of(list.getElementType()));
    }
    if (type instanceof SetType set) {
      return frozen("set", List.of(set.getElementType()));
    }
    if (type instanceof MapType map) {
      return frozen("map", List.of(map.getKeyType(), map.getValueType()));
    }
    if (type instanceof TupleType tuple) {
      return frozen("tuple", tuple.getComponentTypes());
    }
    if (type instanceof UserDefinedType userType) {
      return frozen("tuple", userType.getFieldTypes());
    }
    if (type instanceof VectorType vector) {
      return "vector<" + typeName(vector.getElementType()) + ", " + vector.getDimensions() + ">";
    }
    return type.asCql(false, false);
  }

  String cql() {
    return cql.toString();
  }

  BoundValues values() {
    return new BoundValues(List.copyOf(bound), List.of());
  }

  void append(String fragment) {
    cql.append(fragment);
  }

  /** Appends the term as a selector of the given type. */
  void appendSelector(Term term, DataType type, String receiver) {
    cql.append('(').append(typeName(type)).append(')');
    appendTyped(term, type, receiver, true);
  }

  /** Appends the term for a place where Cassandra reads a term, and knows its type. */
  void appendTerm(Term term, DataType type, String receiver) {
    appendTyped(term, type, receiver, false);
  }

  private void appendTyped(
      Term written, DataType type, @Nullable String receiver, boolean isSelector) {
    Term term = LocalEvaluator.unwrap(written, type);
    if (term instanceof Term.Marker marker) {
      appendMarker(marker, receiver);
    } else if (term instanceof Term.Constant constant && isSelector) {
      appendConstant(constant, type);
    } else if (term instanceof Term.Arithmetic) {
      cql.append('(');
      appendAsWritten(
          term, isSelector && TYPES_OF_OPERANDS.contains(type) ? "(" + typeName(type) + ")" : "");
      cql.append(')');
    } else if (term instanceof Term.UserTypeLiteral literal
        && type instanceof UserDefinedType userType) {
      List<Term> fields = LocalEvaluator.inFieldOrder(literal, userType);
      if (fields == null) {
        throw RequestException.invalid(
            "Unknown field in "
                + term.span().in(source.text())
                + "; the fields of "
                + userType.getName()
                + " are "
                + userType.getFieldNames());
      }
      appendParts("()", fields, userType.getFieldTypes(), isSelector);
    } else if (term instanceof Term.TupleLiteral && type instanceof TupleType tuple) {
      appendParts("()", term.children(), tuple.getComponentTypes(), isSelector);
    } else if (term instanceof Term.ListLiteral && type instanceof ContainerType list) {
      appendParts("[]", term.children(), List.of(list.getElementType()), isSelector);
    } else if (term instanceof Term.SetLiteral && type instanceof SetType set) {
      appendParts("{}", term.children(), List.of(set.getElementType()), isSelector);
    } else if (term instanceof Term.MapLiteral && type instanceof MapType map) {
      appendParts(
          "{:}", term.children(), List.of(map.getKeyType(), map.getValueType()), isSelector);
    } else {
      appendAsWritten(term, "");
    }
  }

  /** The shape is the two brackets, with a colon between them for a map. */
  private void appendParts(
      String shape, List<Term> parts, List<DataType> typesInTurn, boolean isSelector) {
    cql.append(shape.charAt(0));
    for (int i = 0; i < parts.size(); i++) {
      if (i > 0) {
        cql.append(i % 2 == 1 && shape.contains(":") ? ": " : ", ");
      }
      appendTyped(parts.get(i), typesInTurn.get(i % typesInTurn.size()), null, isSelector);
    }
    cql.append(shape.charAt(shape.length() - 1));
  }

  /** Copies the user's text, and changes only the markers, functions and operands in it. */
  private void appendAsWritten(Term term, String hintForOperands) {
    if (term instanceof Term.Marker marker) {
      appendMarker(marker, null);
      return;
    }
    if (term instanceof Term.Null) {
      cql.append("null");
      return;
    }
    if (term instanceof Term.Cast cast) {
      // The function takes a bare constant, where a selector's CAST would need a type hint.
      cql.append("cast_as_").append(cast.type().name().name()).append('(');
      appendAsWritten(cast.term(), "");
      cql.append(')');
      return;
    }
    if (term instanceof Term.Constant) {
      cql.append(hintForOperands);
    } else if (term instanceof Term.Call call
        && call.function().keyspace().isEmpty()
        && !NativeFunctions.isNative(call)) {
      cql.append(CqlIdentifier.fromInternal(source.keyspace()).asCql(false)).append('.');
    }
    boolean holdsOperands = term instanceof Term.Arithmetic || term instanceof Term.TupleLiteral;
    int copied = term.span().start();
    for (Term child : term.children()) {
      cql.append(source.text(), copied, child.span().start());
      appendAsWritten(child, holdsOperands ? hintForOperands : "");
      copied = child.span().end();
    }
    cql.append(source.text(), copied, term.span().end());
  }

  /** A constant that came from JSON has no text to copy. */
  private void appendConstant(Term.Constant constant, DataType type) {
    ByteBuffer cell = LiteralEncoder.encode(constant.kind(), constant.text(), type);
    if (cell != null) {
      cql.append('?');
      bound.add(BoundValue.of(cell));
    } else if (constant.kind() == Term.Kind.STRING) {
      cql.append(TypeCodecs.TEXT.format(constant.text()));
    } else {
      cql.append(constant.text());
    }
  }

  private void appendMarker(Term.Marker marker, @Nullable String receiver) {
    cql.append('?');
    bound.add(TermContext.bound(source.values(), marker, receiver));
  }

  private static String frozen(String name, List<DataType> arguments) {
    return arguments.stream()
        .map(SelectorText::typeName)
        .collect(Collectors.joining(", ", "frozen<" + name + "<", ">>"));
  }
}
