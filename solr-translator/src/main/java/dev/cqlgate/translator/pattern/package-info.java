/**
 * Parses prefixes, wildcards, fuzzy words and regular expressions, and normalizes them for a field.
 */
@NullMarked
package dev.cqlgate.translator.pattern;

import org.jspecify.annotations.NullMarked;
