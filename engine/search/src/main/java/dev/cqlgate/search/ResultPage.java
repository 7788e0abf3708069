package dev.cqlgate.search;

import dev.cqlgate.session.ColumnDefinition;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a result, before its warnings are added.
 *
 * @param next where the following page starts; null on the last one
 * @param partial whether Solr left out some hits
 */
record ResultPage(
    List<ColumnDefinition> columns,
    Collection<List<ByteBuffer>> rows,
    @Nullable PagingState next,
    long total,
    boolean partial) {}
