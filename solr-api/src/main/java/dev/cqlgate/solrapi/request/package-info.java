/** Requests, their parameters, and replies. */
@NullMarked
package dev.cqlgate.solrapi.request;

import org.jspecify.annotations.NullMarked;
