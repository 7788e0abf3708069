/** Highlighting with snippets. */
@NullMarked
package dev.cqlgate.solrapi.highlight;

import org.jspecify.annotations.NullMarked;
