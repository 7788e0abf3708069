/** The routes of Solr's API. */
@NullMarked
package dev.cqlgate.gateway.http.solr;

import org.jspecify.annotations.NullMarked;
