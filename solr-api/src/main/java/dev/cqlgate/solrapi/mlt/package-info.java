/** More-like-this: rows that resemble a row or a text. */
@NullMarked
package dev.cqlgate.solrapi.mlt;

import org.jspecify.annotations.NullMarked;
