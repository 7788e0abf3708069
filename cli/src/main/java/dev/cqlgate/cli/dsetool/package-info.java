/** DSE's dsetool commands for search indexes, as a client of the gateway's HTTP routes. */
@NullMarked
package dev.cqlgate.cli.dsetool;

import org.jspecify.annotations.NullMarked;
