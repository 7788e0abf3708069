/** Requests to a SolrCloud cluster, spread over its nodes without ZooKeeper. */
@NullMarked
package dev.cqlgate.solr;

import org.jspecify.annotations.NullMarked;
