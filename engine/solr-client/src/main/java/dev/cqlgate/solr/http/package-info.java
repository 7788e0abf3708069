/** Carries encoded requests to one Solr node over HTTP. It does not interpret the replies. */
@NullMarked
package dev.cqlgate.solr.http;

import org.jspecify.annotations.NullMarked;
