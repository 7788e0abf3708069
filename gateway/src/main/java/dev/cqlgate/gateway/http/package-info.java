/** What an HTTP route is written against: its request, reply and errors. No class here does I/O. */
@NullMarked
package dev.cqlgate.gateway.http;

import org.jspecify.annotations.NullMarked;
