/** The statements that manage search indexes, and the DDL that affects them. */
@NullMarked
package dev.cqlgate.gateway.cql.ddl;

import org.jspecify.annotations.NullMarked;
