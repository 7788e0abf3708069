/** The HTTP route that compares an index with its table. */
@NullMarked
package dev.cqlgate.gateway.http.verify;

import org.jspecify.annotations.NullMarked;
