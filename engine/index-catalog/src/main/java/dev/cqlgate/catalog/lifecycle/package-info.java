/** Creates, changes and drops indexes, and makes Solr's collections match the catalog. */
@NullMarked
package dev.cqlgate.catalog.lifecycle;

import org.jspecify.annotations.NullMarked;
