/** Reads and writes the text of Solr's query languages: scanning, escaping and nesting limits. */
@NullMarked
package dev.cqlgate.translator.syntax;

import org.jspecify.annotations.NullMarked;
