package dev.cqlgate.schema;

import com.google.errorprone.annotations.ThreadSafe;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.jspecify.annotations.Nullable;

/**
 * A text field's analysis, run in the gateway. Solr neither splits nor stems a prefix or a pattern,
 * and does not even lower-case one for an analyzer class. The analyzers are created at first use.
 */
@ThreadSafe
public final class TextAnalysis {
  private static final int BLOCK_BITS = 8;

  /** No normalizer changes a character beyond the first two planes of Unicode. */
  private static final int MAX_CHANGED_CODE_POINT = 0x1FFFF;

  /** Properties of a field's analysis that affect how queries must be written. */
  public enum Trait {
    /** Solr normalizes prefixes, patterns and fuzzy words itself. */
    NORMALIZED_BY_SOLR,
    /** Solr splits or stems by a dictionary that the gateway lacks. */
    DICTIONARY,
    /** Solr normalizes by ICU's tables, which the gateway lacks. */
    ICU,
    /** Several words together can have a synonym. */
    SYNONYMS,
    /** The field has no positions, so Solr refuses a phrase. */
    NO_POSITIONS
  }

  /** A term, and the part of the text that it was made from. */
  public record Word(String term, int start, int end) {}

  /** The analyzer that finds the words of a text, and the one that normalizes part of a word. */
  public record Analyzers(Analyzer splitter, Analyzer normalizer, Set<Trait> traits) {}

  private final Supplier<Analyzers> source;
  private final Function<String, Optional<Analyzer>> wholeSource;
  private final Map<String, Optional<Analyzer>> wholeByUse = new ConcurrentHashMap<>();
  private final Map<Integer, NavigableMap<Integer, String>> changesByBlock =
      new ConcurrentHashMap<>();
  private volatile @Nullable Analyzers analyzers;

  /**
   * Creates an analysis.
   *
   * @param wholeSource makes the analyzer with all its steps for {@code index} or {@code query}
   */
  public TextAnalysis(
      Supplier<Analyzers> source, Function<String, Optional<Analyzer>> wholeSource) {
    this.source = source;
    this.wholeSource = wholeSource;
  }

  /**
   * The analyzer that Solr runs on values; empty if the gateway lacks a part of the field's type.
   */
  public Optional<Analyzer> indexAnalyzer() {
    return wholeByUse.computeIfAbsent("index", wholeSource);
  }

  /**
   * The analyzer that Solr runs on queries; empty if the gateway lacks a part of the field's type.
   */
  public Optional<Analyzer> queryAnalyzer() {
    return wholeByUse.computeIfAbsent("query", wholeSource);
  }

  public boolean has(Trait trait) {
    return analyzers().traits().contains(trait);
  }

  /** The words of a text, stemmed and without stop words, but with no synonyms or n-grams. */
  public List<Word> words(String text) {
    List<Word> words = new ArrayList<>();
    try (TokenStream stream = analyzers().splitter().tokenStream("", text)) {
      CharTermAttribute term = stream.addAttribute(CharTermAttribute.class);
      OffsetAttribute offsets = stream.addAttribute(OffsetAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        int end = Math.min(offsets.endOffset(), text.length());
        words.add(new Word(term.toString(), Math.min(offsets.startOffset(), end), end));
      }
      stream.end();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read a text in memory", e);
    }
    return words;
  }

  /** Whether whitespace always ends a word. It does not if the whole value is one token. */
  public boolean splitsAtWhitespace() {
    return words("qqq zzz").size() > 1;
  }

  /** Normalizes part of a word as the index does: lower-cased and folded, but not stemmed. */
  public String normalize(String part) {
    return analyzers().normalizer().normalize("", part).utf8ToString();
  }

  /**
   * The code points of an inclusive range that {@link #normalize} changes, and what they become.
   */
  public NavigableMap<Integer, String> changes(int first, int last) {
    NavigableMap<Integer, String> changes = new TreeMap<>();
    for (int block = first >> BLOCK_BITS;
        block <= Math.min(last, MAX_CHANGED_CODE_POINT) >> BLOCK_BITS;
        block++) {
      changes.putAll(
          changesByBlock.computeIfAbsent(block, this::changesIn).subMap(first, true, last, true));
    }
    return changes;
  }

  private NavigableMap<Integer, String> changesIn(int block) {
    NavigableMap<Integer, String> changes = new TreeMap<>();
    for (int code = block << BLOCK_BITS; code < (block + 1) << BLOCK_BITS; code++) {
      int type = Character.getType(code);
      if (type != Character.UNASSIGNED && type != Character.SURROGATE) {
        String character = Character.toString(code);
        String normal = normalize(character);
        if (!normal.equals(character)) {
          changes.put(code, normal);
        }
      }
    }
    return changes;
  }

  /** The analyzers, created without a lock. If two threads race, either result is valid. */
  private Analyzers analyzers() {
    Analyzers made = analyzers;
    if (made == null) {
      made = source.get();
      analyzers = made;
    }
    return made;
  }
}
