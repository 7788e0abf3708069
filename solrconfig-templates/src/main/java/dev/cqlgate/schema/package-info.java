/** An index's resource files as users write them, and the compiled model of its fields. */
@NullMarked
package dev.cqlgate.schema;

import org.jspecify.annotations.NullMarked;
