/** DSE's HTTP routes for managing search indexes. */
@NullMarked
package dev.cqlgate.gateway.http.admin;

import org.jspecify.annotations.NullMarked;
