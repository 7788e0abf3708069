package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.ColumnDefinition;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.type.DataTypes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Compares an index with its table by counting searches alone, and so shares no code with the
 * indexer. Each row becomes a query that only a document with its very values matches.
 */
final class Oracle {
  private static final int ROWS_PER_SEARCH = 50;

  private Oracle() {}

  /** Returns the number of rows. */
  static int assertMatches(Table table, CqlSession direct) {
    List<String> queries = new ArrayList<>();
    for (Row row : table.through(direct).runAt(ConsistencyLevel.ALL, "SELECT * FROM $T")) {
      boolean onlyStaticCells = row.getColumnDefinitions().contains("n") && row.isNull("n");
      if (!onlyStaticCells) {
        queries.add(query(row));
      }
    }
    List<String> unmatched = new ArrayList<>();
    for (int start = 0; start < queries.size(); start += ROWS_PER_SEARCH) {
      List<String> some = queries.subList(start, Math.min(queries.size(), start + ROWS_PER_SEARCH));
      if (table.count(String.join(" OR ", some)) != some.size()) {
        some.stream().filter(query -> table.count(query) != 1).forEach(unmatched::add);
      }
    }
    assertThat(unmatched).as("rows of %s without their documents", table.name()).isEmpty();
    assertThat(table.count("*:*")).as("documents of %s", table.name()).isEqualTo(queries.size());
    return queries.size();
  }

  private static String query(Row row) {
    StringJoiner query = new StringJoiner(" ", "(", ")");
    for (ColumnDefinition column : row.getColumnDefinitions()) {
      String name = column.getName().asInternal();
      Object value = row.getObject(name);
      if (name.equals("seen")) {
        continue; // not indexed
      }
      if (column.getType().equals(DataTypes.setOf(DataTypes.INT))) {
        Set<Integer> numbers = row.getSet(name, Integer.class);
        numbers.forEach(number -> query.add("+tags:" + number));
        // A delete takes the oldest tags, so a stale document has a lower one.
        query.add(numbers.isEmpty() ? "-tags:*" : "-tags:[* TO " + Collections.min(numbers) + "}");
      } else if (value instanceof Set<?> tags) {
        RandomWrites.TAGS.forEach(
            tag -> query.add((tags.contains(tag) ? "+" : "-") + "tags:" + tag));
      } else {
        query.add(value == null ? "-" + name + ":*" : "+" + name + ":\"" + value + "\"");
      }
    }
    return query.toString();
  }
}
