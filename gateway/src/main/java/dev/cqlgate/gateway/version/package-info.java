/** The version of this build. */
@NullMarked
package dev.cqlgate.gateway.version;

import org.jspecify.annotations.NullMarked;
