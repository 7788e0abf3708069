/** Prefixes, wildcards, fuzzy words and regular expressions, spelled as a field holds its text. */
@NullMarked
package dev.cqlgate.translator.pattern;

import org.jspecify.annotations.NullMarked;
