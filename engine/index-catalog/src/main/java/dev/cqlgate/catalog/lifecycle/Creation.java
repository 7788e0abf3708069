package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.schema.generate.IndexRequest;
import java.util.Optional;

/**
 * A request for a new index.
 *
 * @param generate what to generate the files from; empty to use the uploaded ones
 * @param reindex whether to index the existing rows
 * @param recovery whether an index that exists is to be made again from nothing
 */
public record Creation(
    Optional<IndexRequest> generate, boolean ifNotExists, boolean reindex, boolean recovery) {}
