/** The debug component: how a search was parsed, scored and timed. */
@NullMarked
package dev.cqlgate.solrapi.debug;

import org.jspecify.annotations.NullMarked;
