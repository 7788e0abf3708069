/** The request handlers that read an index, and the paths that they serve. */
@NullMarked
package dev.cqlgate.solrapi.handler;

import org.jspecify.annotations.NullMarked;
