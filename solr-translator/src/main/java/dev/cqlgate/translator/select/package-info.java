/** Plans where the selected values come from: Cassandra, the index, or a count. */
@NullMarked
package dev.cqlgate.translator.select;

import org.jspecify.annotations.NullMarked;
