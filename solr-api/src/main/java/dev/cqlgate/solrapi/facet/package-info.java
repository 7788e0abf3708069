/** Summaries of the hits: classic facets, JSON facets and statistics. */
@NullMarked
package dev.cqlgate.solrapi.facet;

import org.jspecify.annotations.NullMarked;
