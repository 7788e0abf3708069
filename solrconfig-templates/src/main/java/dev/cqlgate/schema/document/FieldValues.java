package dev.cqlgate.schema.document;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects the values of one document. A list is allocated only for a field with several values.
 */
final class FieldValues {
  private final Map<String, Object> values = new LinkedHashMap<>();

  @SuppressWarnings("unchecked") // The only lists in the map are those made here.
  void add(String field, Object value) {
    Object earlier = values.putIfAbsent(field, value);
    if (earlier instanceof List<?> list) {
      ((List<Object>) list).add(value);
    } else if (earlier != null) {
      values.put(field, new ArrayList<>(List.of(earlier, value)));
    }
  }

  void addAll(FieldValues other) {
    other.values.forEach(
        (field, value) -> {
          List<?> each = value instanceof List<?> list ? list : List.of(value);
          each.forEach(one -> add(field, one));
        });
  }

  List<?> get(String field) {
    Object value = values.getOrDefault(field, List.of());
    return value instanceof List<?> list ? list : List.of(value);
  }

  boolean has(String field) {
    return values.containsKey(field);
  }

  Document toDocument(List<Document> children) {
    return new Document(values, children);
  }
}
