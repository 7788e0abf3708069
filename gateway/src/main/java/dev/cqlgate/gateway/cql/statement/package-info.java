/** What the gateway implements to take part in a CQL statement. */
@NullMarked
package dev.cqlgate.gateway.cql.statement;

import org.jspecify.annotations.NullMarked;
