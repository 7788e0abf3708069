package dev.cqlgate.session.terms;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.ListType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import dev.cqlgate.cql.Term;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Cells;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the cells of terms whose meaning is certain. For any other term it gives null. */
final class LocalEvaluator {
  private final BoundValues values;

  LocalEvaluator(BoundValues values) {
    this.values = values;
  }

  /** Takes off type hints and parentheses, which do not change what a receiver is given. */
  static Term unwrap(Term term, DataType type) {
    if (term instanceof Term.Hinted hinted) {
      return unwrap(hinted.term(), type);
    }
    boolean inParentheses =
        term instanceof Term.TupleLiteral
            && term.children().size() == 1
            && !(type instanceof TupleType);
    return inParentheses ? unwrap(term.children().get(0), type) : term;
  }

  /** Puts a user type's values in the order of its fields, or gives null if a field is unknown. */
  static @Nullable List<Term> inFieldOrder(Term.UserTypeLiteral literal, UserDefinedType type) {
    List<String> fields = type.getFieldNames().stream().map(CqlIdentifier::asInternal).toList();
    if (!fields.containsAll(literal.fields())) {
      return null;
    }
    List<Term> ordered = new ArrayList<>();
    for (String field : fields) {
      int written = literal.fields().lastIndexOf(field);
      ordered.add(written < 0 ? new Term.Null(literal.span()) : literal.children().get(written));
    }
    return ordered;
  }

  @Nullable BoundValue of(Term term, DataType type, @Nullable String receiver) {
    if (term instanceof Term.Marker marker) {
      BoundValue value = TermContext.bound(values, marker, receiver);
      return value instanceof BoundValue.Present present
              && !BoundCells.isKeptAsSent(type, present.bytes())
          ? null
          : value;
    }
    if (term instanceof Term.Null) {
      return BoundValue.Absent.NULL;
    }
    ByteBuffer cell = cell(term, type);
    return cell == null ? null : BoundValue.of(cell);
  }

  private @Nullable ByteBuffer cell(Term term, DataType type) {
    if (term instanceof Term.Constant constant) {
      return LiteralEncoder.encode(constant.kind(), constant.text(), type);
    }
    if (term instanceof Term.Call call) {
      return NativeFunctions.generate(call, type);
    }
    if (term instanceof Term.TupleLiteral && type instanceof TupleType tuple) {
      List<DataType> types = tuple.getComponentTypes();
      return term.children().size() > types.size() ? null : joined(term.children(), types, false);
    }
    if (term instanceof Term.UserTypeLiteral literal && type instanceof UserDefinedType userType) {
      List<Term> fields = inFieldOrder(literal, userType);
      return fields == null ? null : joined(fields, userType.getFieldTypes(), false);
    }
    if (term instanceof Term.ListLiteral && type instanceof ListType list) {
      return joined(
          term.children(),
          Collections.nCopies(term.children().size(), list.getElementType()),
          true);
    }
    return null;
  }

  /** A tuple may have null members, and a list may not. */
  private @Nullable ByteBuffer joined(List<Term> terms, List<DataType> types, boolean isList) {
    List<@Nullable ByteBuffer> parts = new ArrayList<>(terms.size());
    for (int i = 0; i < terms.size(); i++) {
      BoundValue part = of(unwrap(terms.get(i), types.get(i)), types.get(i), null);
      if (part instanceof BoundValue.Present present) {
        parts.add(present.bytes());
      } else if (part == BoundValue.Absent.NULL && !isList) {
        parts.add(null);
      } else {
        return null;
      }
    }
    return isList ? Cells.list(parts) : Cells.tuple(parts);
  }
}
