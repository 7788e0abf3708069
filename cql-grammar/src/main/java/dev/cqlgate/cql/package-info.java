/**
 * Parses CQL into an immutable syntax tree. A cheap classifier lets most statements skip the parse.
 */
@NullMarked
package dev.cqlgate.cql;

import org.jspecify.annotations.NullMarked;
