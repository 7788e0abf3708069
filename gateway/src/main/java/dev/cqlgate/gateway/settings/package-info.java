/** The gateway's settings: one record for each section, filled from a file, variables and flags. */
@NullMarked
package dev.cqlgate.gateway.settings;

import org.jspecify.annotations.NullMarked;
