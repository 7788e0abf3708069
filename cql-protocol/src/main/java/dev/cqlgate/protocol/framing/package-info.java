/** Envelopes to bytes and back: headers, version 5 segments, compression and flow control. */
@NullMarked
package dev.cqlgate.protocol.framing;

import org.jspecify.annotations.NullMarked;
