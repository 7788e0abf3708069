/** Read-only descriptions of the user's schema and index. */
@NullMarked
package dev.cqlgate.solrapi.schema;

import org.jspecify.annotations.NullMarked;
