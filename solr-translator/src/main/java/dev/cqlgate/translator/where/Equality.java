package dev.cqlgate.translator.where;

import com.datastax.oss.driver.api.core.type.DataType;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * {@code =} and IN on one column or member. A row is tested by looking up its own term queries in a
 * set, so the test is as fast for a long list as for a short one.
 *
 * @param queries the term queries for a value; a row is equal to it if any of them matches
 * @param queriesOfRow empty where only Solr can tell which values are equal
 */
record Equality(
    DataType type,
    Function<ByteBuffer, List<String>> queries,
    Optional<Function<FetchedRow, List<String>>> queriesOfRow) {

  Condition to(ByteBuffer value) {
    return in(List.of(value));
  }

  Condition in(List<ByteBuffer> values) {
    Set<String> wanted = new LinkedHashSet<>();
    values.forEach(value -> wanted.addAll(queries.apply(value)));
    return new Condition(
        LuceneSyntax.anyOf(List.copyOf(wanted)),
        row ->
            queriesOfRow.isEmpty()
                || queriesOfRow.get().apply(row).stream().anyMatch(wanted::contains));
  }
}
