/** The query component: the main query, filters, sorting and paging. */
@NullMarked
package dev.cqlgate.solrapi.query;

import org.jspecify.annotations.NullMarked;
