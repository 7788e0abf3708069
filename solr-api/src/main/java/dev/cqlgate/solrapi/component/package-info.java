/** What the components of a search handler have in common. */
@NullMarked
package dev.cqlgate.solrapi.component;

import org.jspecify.annotations.NullMarked;
