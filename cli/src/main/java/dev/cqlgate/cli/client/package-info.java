/** The HTTP client with which commands call a running gateway. */
@NullMarked
package dev.cqlgate.cli.client;

import org.jspecify.annotations.NullMarked;
