package dev.cqlgate.schema.document;

import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.Suggester;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes the terms under which suggesters find a row's values. Child documents get none. */
final class SuggestKeyWriter {

  private record Source(String valueField, Lookup lookup) {}

  private final Map<String, Source> byKeyField = new LinkedHashMap<>();

  SuggestKeyWriter(DeclaredHandlers handlers) {
    for (Suggester suggester : handlers.suggesters()) {
      if (suggester.source() instanceof Suggester.Values values && values.hiddenKeys()) {
        byKeyField.put(values.keyField(), new Source(values.valueField(), suggester.lookup()));
      }
    }
  }

  void write(FieldValues row) {
    byKeyField.forEach(
        (keyField, source) ->
            row.get(source.valueField).stream()
                .map(Object::toString)
                .filter(value -> value.length() <= Lookup.MAX_VALUE_CHARS)
                .flatMap(value -> source.lookup.keys(value).stream())
                .distinct()
                .forEach(key -> row.add(keyField, key)));
  }
}
