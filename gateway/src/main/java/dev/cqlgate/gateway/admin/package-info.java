/**
 * The parts of index management that CQL and HTTP share: permissions, options, listings and errors.
 */
@NullMarked
package dev.cqlgate.gateway.admin;

import org.jspecify.annotations.NullMarked;
