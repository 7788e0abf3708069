package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.cql.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * The writes to the table {@code ledger}, and what they must leave in it. Each has its own
 * timestamp, so the newest acknowledged write to a cell decides it, unless a newer one was cut off.
 *
 * <p>Its cells have TTLs that outlast the test, and its rows often have no indexed cell.
 */
final class Ledger {
  static final String DEFINITION =
      "(book int, n int, seen int, tags set<int>, PRIMARY KEY (book, n))";

  private static final int ROWS_PER_BOOK = 6;
  private static final int SEEN = -1;

  /** A row's column {@code seen}, or one of its tags. */
  private record Cell(int n, int tag) {}

  /** One write. With no value, it deletes the rows from {@code first} to {@code last}. */
  private static final class Entry {
    final int first;
    final int last;
    final Integer tag;
    final int serial;
    volatile boolean acknowledged;

    Entry(int first, int last, Integer tag, int serial) {
      this.first = first;
      this.last = last;
      this.tag = tag;
      this.serial = serial;
    }

    boolean touches(Cell cell) {
      return first <= cell.n && cell.n <= last && (tag == null || tag == cell.tag);
    }

    /** What it leaves in a cell that it touches. */
    Integer value() {
      return tag == null ? null : serial;
    }
  }

  private final Map<Integer, List<Entry>> books = new HashMap<>();

  /** The serial numbers must rise. */
  RandomWrites.Write next(
      Random random, RandomWrites.Form form, String keyspace, int book, int serial) {
    int n = random.nextInt(ROWS_PER_BOOK);
    int kind = random.nextInt(20);
    int last = kind == 0 ? n + 2 : n;
    Integer tag = kind < 2 ? null : Integer.valueOf(kind < 8 ? SEEN : serial);
    Entry entry = new Entry(n, last, tag, serial);
    books.computeIfAbsent(book, absent -> new ArrayList<>()).add(entry);
    String update =
        "UPDATE "
            + keyspace
            + ".ledger USING TTL 864000 AND TIMESTAMP ? SET %s WHERE book = ? AND n = ?";
    RandomWrites.Part part =
        tag == null
            ? new RandomWrites.Part(
                "DELETE FROM "
                    + keyspace
                    + ".ledger USING TIMESTAMP ? WHERE book = ? AND n >= ? AND n <= ?",
                List.of((long) serial, book, n, last))
            : new RandomWrites.Part(
                update.formatted(tag == SEEN ? "seen = ?" : "tags = tags + ?"),
                List.of((long) serial, tag == SEEN ? (Object) serial : Set.of(serial), book, n));
    return new RandomWrites.Write(form, List.of(part), () -> entry.acknowledged = true);
  }

  /** Returns the number of acknowledged writes. Call it once every write has ended. */
  long assertMatches(Table table) {
    Map<Integer, Map<Cell, Integer>> found = new HashMap<>();
    for (Row row : table.runAt(ConsistencyLevel.ALL, "SELECT * FROM $T")) {
      Map<Cell, Integer> cells =
          found.computeIfAbsent(row.getInt("book"), absent -> new HashMap<>());
      cells.put(new Cell(row.getInt("n"), SEEN), row.get("seen", Integer.class));
      row.getSet("tags", Integer.class)
          .forEach(tag -> cells.put(new Cell(row.getInt("n"), tag), tag));
    }
    List<String> wrong = new ArrayList<>();
    books.forEach(
        (book, entries) -> {
          Map<Cell, Integer> cells = found.getOrDefault(book, Map.of());
          Set<Cell> all = new HashSet<>(cells.keySet());
          entries.stream()
              .filter(entry -> entry.tag != null)
              .forEach(entry -> all.add(new Cell(entry.first, entry.tag)));
          all.stream()
              .filter(cell -> !possibleValues(entries, cell).contains(cells.get(cell)))
              .forEach(cell -> wrong.add("book " + book + ", " + cell + " is " + cells.get(cell)));
        });
    assertThat(books.keySet()).containsAll(found.keySet());
    assertThat(wrong).as("cells that differ from the acknowledged writes").isEmpty();
    return books.values().stream()
        .flatMap(List::stream)
        .filter(entry -> entry.acknowledged)
        .count();
  }

  private static Set<Integer> possibleValues(List<Entry> entries, Cell cell) {
    Set<Integer> values = new HashSet<>();
    values.add(null);
    for (Entry entry : entries) {
      if (entry.touches(cell)) {
        if (entry.acknowledged) {
          values.clear();
        }
        values.add(entry.value());
      }
    }
    return values;
  }
}
