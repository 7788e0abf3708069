/** Text as people save and type it: encodings, bundled files and spelling hints. */
@NullMarked
package dev.cqlgate.types.text;

import org.jspecify.annotations.NullMarked;
