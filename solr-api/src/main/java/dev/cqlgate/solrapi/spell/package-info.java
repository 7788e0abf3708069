/** Spell checking: corrections of a query's words, and queries that are made of them. */
@NullMarked
package dev.cqlgate.solrapi.spell;

import org.jspecify.annotations.NullMarked;
