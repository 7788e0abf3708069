/**
 * Tables, keys and cells, their encodings in the index, and the versioned mapping to Solr's types.
 */
@NullMarked
package dev.cqlgate.types;

import org.jspecify.annotations.NullMarked;
