/** Replies as XML, JSON, javabin and CSV. */
@NullMarked
package dev.cqlgate.solrapi.format;

import org.jspecify.annotations.NullMarked;
