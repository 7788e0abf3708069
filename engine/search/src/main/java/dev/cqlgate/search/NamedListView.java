package dev.cqlgate.search;

import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Date;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** Shows Solr's named lists and dates as maps, lists and JSON's scalars, without copying them. */
final class NamedListView {
  private NamedListView() {}

  @SuppressWarnings("JavaUtilDate") // Solr's dates come as nothing else.
  static @Nullable Object of(@Nullable Object value) {
    if (value instanceof NamedList<?> entries) {
      return map(entries);
    }
    if (value instanceof List<?> list) {
      return new AbstractList<@Nullable Object>() {
        @Override
        public @Nullable Object get(int index) {
          return of(list.get(index));
        }

        @Override
        public int size() {
          return list.size();
        }
      };
    }
    return value instanceof Date date ? date.toInstant().toString() : value;
  }

  /** Its {@code get} passes over all entries. */
  private static Map<?, ?> map(NamedList<?> entries) {
    Set<Map.Entry<@Nullable String, @Nullable Object>> entrySet =
        new AbstractSet<>() {
          @Override
          public Iterator<Map.Entry<@Nullable String, @Nullable Object>> iterator() {
            return IntStream.range(0, size()).mapToObj(index -> entry(entries, index)).iterator();
          }

          @Override
          public int size() {
            return entries.size();
          }
        };
    return new AbstractMap<@Nullable String, @Nullable Object>() {
      @Override
      public Set<Map.Entry<@Nullable String, @Nullable Object>> entrySet() {
        return entrySet;
      }
    };
  }

  private static Map.Entry<@Nullable String, @Nullable Object> entry(
      NamedList<?> entries, int index) {
    return new AbstractMap.SimpleImmutableEntry<>(
        entries.getName(index), of(entries.getVal(index)));
  }
}
