/** Creates, changes and drops indexes, and keeps Solr's collections true to the catalog. */
@NullMarked
package dev.cqlgate.catalog.lifecycle;

import org.jspecify.annotations.NullMarked;
