/** Reads the body of an update, in each of Solr's formats, one command at a time. */
@NullMarked
package dev.cqlgate.solrapi.update.body;

import org.jspecify.annotations.NullMarked;
