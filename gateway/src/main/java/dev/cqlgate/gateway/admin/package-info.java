/** Index management as CQL and HTTP share it: permissions, options, listings and errors. */
@NullMarked
package dev.cqlgate.gateway.admin;

import org.jspecify.annotations.NullMarked;
