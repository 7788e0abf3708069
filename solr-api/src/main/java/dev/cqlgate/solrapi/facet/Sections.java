package dev.cqlgate.solrapi.facet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.jspecify.annotations.Nullable;

/** Reads and changes the parts of Solr's reply. A partial reply may lack any of them. */
final class Sections {
  private Sections() {}

  /** The named list with a name; a new, empty one if there is none. */
  static NamedList<Object> child(NamedList<Object> parent, String name) {
    return of(parent.get(name));
  }

  @SuppressWarnings("unchecked") // Solr's lists hold any objects.
  static NamedList<Object> of(@Nullable Object value) {
    return value instanceof NamedList<?> list ? (NamedList<Object>) list : new SimpleOrderedMap<>();
  }

  /** The list of buckets that a value is; a new, empty one if it is none. */
  @SuppressWarnings("unchecked") // Solr gives each bucket as a named list.
  static List<NamedList<Object>> buckets(@Nullable Object value) {
    return value instanceof List<?> list ? (List<NamedList<Object>>) list : new ArrayList<>();
  }

  static long count(@Nullable Object value) {
    return value instanceof Number number ? number.longValue() : 0;
  }

  /** Removes entries in one pass, where {@link NamedList#remove} takes one for each. */
  static void removeIf(NamedList<Object> list, BiPredicate<@Nullable String, Object> unwanted) {
    NamedList<Object> all = list.clone();
    list.clear();
    all.forEach(
        (name, value) -> {
          if (!unwanted.test(name, value)) {
            list.add(name, value);
          }
        });
  }
}
