package dev.cqlgate.translator.where;

import com.datastax.oss.driver.api.core.type.DataType;
import dev.cqlgate.translator.request.Lucene;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * {@code =} and IN on one column or member. A row is tested by the queries that would find it, so a
 * long list costs one look-up.
 *
 * @param queries those for a value, any of which finds its rows
 * @param queriesOfRow empty where only Solr can tell which values are equal
 */
record Equality(
    DataType type,
    Function<ByteBuffer, List<String>> queries,
    Optional<Function<RowCells, List<String>>> queriesOfRow) {

  Condition to(ByteBuffer value) {
    return in(List.of(value));
  }

  Condition in(List<ByteBuffer> values) {
    Set<String> wanted = new LinkedHashSet<>();
    values.forEach(value -> wanted.addAll(queries.apply(value)));
    return new Condition(
        Lucene.anyOf(List.copyOf(wanted)),
        row ->
            queriesOfRow.isEmpty()
                || queriesOfRow.get().apply(row).stream().anyMatch(wanted::contains));
  }
}
