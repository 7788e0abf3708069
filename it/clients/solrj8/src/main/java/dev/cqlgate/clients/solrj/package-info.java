/** SolrJ 8 against the HTTP port. */
@NullMarked
package dev.cqlgate.clients.solrj;

import org.jspecify.annotations.NullMarked;
