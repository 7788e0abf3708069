/** Index definitions: kept in Cassandra, and compiled in each gateway's memory. */
@NullMarked
package dev.cqlgate.catalog;

import org.jspecify.annotations.NullMarked;
