package dev.cqlgate.solrapi.spell;

import java.util.Optional;

/**
 * A word of the user's text.
 *
 * @param term the word after analysis
 * @param field the field that the query names for it
 * @param sign {@code +}, {@code -} or nothing
 */
record QueryWord(String term, int start, int end, Optional<String> field, String sign) {}
