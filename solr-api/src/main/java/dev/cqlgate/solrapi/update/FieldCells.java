package dev.cqlgate.solrapi.update;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.CustomType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.TupleType;
import dev.cqlgate.solrapi.documents.CellFormatter;
import dev.cqlgate.solrapi.documents.CellParser;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.update.body.UpdateCommands;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.CustomTypes;
import dev.cqlgate.types.TextCells;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Makes one cell of all the values that a document has for a field. */
final class FieldCells {
  private static final Set<String> ATOMIC_OPERATIONS =
      Set.of("set", "add", "add-distinct", "remove", "removeregex", "inc");

  private final CellParser parser;
  private final IntConsumer chargeValue;

  FieldCells(CellParser parser, IntConsumer chargeValue) {
    this.parser = parser;
    this.chargeValue = chargeValue;
  }

  /**
   * The cell, or none for null.
   *
   * @param given one for each time that the document names the field
   * @throws InvalidSearchException with the field's name and its value
   */
  Optional<ByteBuffer> of(String field, FieldTargets.Target target, List<InputValue> given) {
    DataType type = target.type();
    if (given.equals(List.of(InputValue.NULL))) {
      return Optional.empty();
    }
    given.forEach(value -> requireNoOperation(field, type, value));
    if (Validators.hasParts(type) || type instanceof CustomType) {
      given.forEach(this::chargeParts);
    }
    try {
      if (type instanceof ContainerType container) {
        return Optional.of(parser.cell(type, elements(container, given)));
      }
      List<InputValue> values = isOneTuple(type, given) ? given : flattened(given);
      if (values.size() > 1) {
        throw new IllegalArgumentException(
            "It takes one %s, but has several values: %s"
                .formatted(type.asCql(false, true), quote(new InputValue.Elements(values).text())));
      }
      return values.stream()
          .filter(value -> !value.equals(InputValue.NULL))
          .findFirst()
          .map(value -> parser.cell(type, asColumnText(target, value)));
    } catch (IllegalArgumentException invalid) {
      throw new InvalidSearchException(
          "In the field %s: %s".formatted(quote(field), invalid.getMessage()));
    }
  }

  /** The parts of JSON or of a geometry that are still in a text will each take heap. */
  private void chargeParts(InputValue value) {
    if (value instanceof InputValue.Elements array) {
      array.elements().forEach(this::chargeParts);
    } else if (value instanceof InputValue.Members object) {
      object
          .members()
          .forEach(
              member -> {
                chargeParts(new InputValue.Text(member.name()));
                chargeParts(member.value());
              });
    } else if (value instanceof InputValue.Text text) {
      text.text()
          .chars()
          .filter(each -> each == ',' || each == '[' || each == '{' || each == '\\')
          .forEach(part -> chargeValue.accept(0));
    }
  }

  /** Only the text of its JSON can give a map or user type that looks like an atomic update. */
  private static void requireNoOperation(String field, DataType type, InputValue value) {
    for (InputValue each : flattened(List.of(value))) {
      if (each instanceof InputValue.Members object && !object.members().isEmpty()) {
        if (object.members().stream()
            .allMatch(member -> ATOMIC_OPERATIONS.contains(member.name()))) {
          throw UpdateCommands.atomicUpdate(field, object.members().get(0).name());
        }
        DataType element = type instanceof ContainerType list ? list.getElementType() : type;
        if (!Validators.hasParts(element) && !CustomTypes.isGeometry(element)) {
          throw new InvalidSearchException(
              "The field %s holds the object %s. %s"
                  .formatted(
                      quote(field),
                      quote(each.text()),
                      UpdateCommands.childDocument().getMessage()));
        }
      }
    }
  }

  /** XML and CSV have no arrays, so there one text may be the JSON of a whole list of numbers. */
  private static InputValue elements(ContainerType type, List<InputValue> given) {
    DataType element = type.getElementType();
    boolean mayStartWithBracket =
        CellValues.isText(element)
            || Validators.hasParts(element)
            || element.equals(CustomTypes.DATE_RANGE);
    return !mayStartWithBracket
            && given.size() == 1
            && given.get(0) instanceof InputValue.Text json
            && json.text().stripLeading().startsWith("[")
        ? json
        : new InputValue.Elements(flattened(given));
  }

  /** An array is a tuple if it has all its members, and otherwise the field's values. */
  private static boolean isOneTuple(DataType type, List<InputValue> given) {
    return type instanceof TupleType tuple
        && given.get(0) instanceof InputValue.Elements array
        && array.elements().size() == tuple.getComponentTypes().size();
  }

  private static List<InputValue> flattened(List<InputValue> given) {
    return given.stream()
        .flatMap(
            value ->
                value instanceof InputValue.Elements array
                    ? array.elements().stream()
                    : Stream.of(value))
        .toList();
  }

  /** A typed entry of a text map is read as its type, but must be stored as the index reads it. */
  private InputValue asColumnText(FieldTargets.Target target, InputValue value) {
    if (target.parsedAs().isEmpty() || value.text().isBlank()) {
      return value;
    }
    DataType type = target.parsedAs().get();
    ByteBuffer cell = parser.cell(type, value);
    try {
      boolean same =
          TextCells.parse(type, ByteBuffer.wrap(value.text().getBytes(UTF_8))).equals(cell);
      return new InputValue.Text(same ? value.text() : CellFormatter.of(type, cell));
    } catch (IllegalArgumentException otherForm) {
      return new InputValue.Text(CellFormatter.of(type, cell));
    }
  }
}
