/** Maps CQL requests to the search service, and its results to CQL replies. */
@NullMarked
package dev.cqlgate.gateway.cql.search;

import org.jspecify.annotations.NullMarked;
