/**
 * Resolves the names in a search to the index's fields, and records which columns it could reveal.
 */
@NullMarked
package dev.cqlgate.translator.field;

import org.jspecify.annotations.NullMarked;
