/**
 * Turns CQL terms, JSON values and bound values into the cell bytes that Cassandra makes of them.
 */
@NullMarked
package dev.cqlgate.session.terms;

import org.jspecify.annotations.NullMarked;
