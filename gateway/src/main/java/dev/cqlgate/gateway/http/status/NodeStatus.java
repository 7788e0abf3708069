package dev.cqlgate.gateway.http.status;

/**
 * A Cassandra node, a Solr node or a gateway, as this gateway last saw it.
 *
 * @param note its data centre, or why it is down; may be empty
 */
record NodeStatus(String address, boolean up, String note) {}
