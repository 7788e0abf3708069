/** The indexer's requests to Solr. */
@NullMarked
package dev.cqlgate.indexer.documents;

import org.jspecify.annotations.NullMarked;
