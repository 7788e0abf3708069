/** Parses Solr's query languages, and rewrites them with every name checked. */
@NullMarked
package dev.cqlgate.translator.lucene;

import org.jspecify.annotations.NullMarked;
