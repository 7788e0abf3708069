/** Rows as Solr's documents, and their keys. */
@NullMarked
package dev.cqlgate.solrapi.documents;

import org.jspecify.annotations.NullMarked;
