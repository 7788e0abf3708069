/**
 * The request handlers and search components that an index declares, as the gateway serves them.
 */
@NullMarked
package dev.cqlgate.schema.handler;

import org.jspecify.annotations.NullMarked;
