package dev.cqlgate.search;

import dev.cqlgate.session.ColumnDefinition;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A page of rows, or the one row of a count or of facets. Cells are in Cassandra's encoding.
 *
 * @param pagingState null on the last page
 * @param total the number of hits over all pages; empty for an explanation
 * @param release returns the rows' memory to the budget. Run it once they have been sent.
 */
public record SearchResult(
    List<ColumnDefinition> columns,
    Collection<List<ByteBuffer>> rows,
    @Nullable ByteBuffer pagingState,
    OptionalLong total,
    List<String> warnings,
    @Nullable UUID tracingId,
    Runnable release) {}
