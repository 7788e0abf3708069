package dev.cqlgate.schema.handler;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.miscellaneous.ConcatenateGraphFilter;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;
import org.jspecify.annotations.Nullable;

/** One analyzer of a field type, run in the gateway with all its steps. It is made at first use. */
public final class TermAnalyzer {

  /** Leaves a text as it is. */
  public static final TermAnalyzer KEYWORD = new TermAnalyzer(KeywordAnalyzer::new);

  /** Stands between the terms of a {@link #forms form}. */
  public static final char SEPARATOR = (char) ConcatenateGraphFilter.SEP_LABEL;

  /** Synonyms multiply the forms of a text. */
  private static final int MAX_FORMS = 32;

  /** A term, and the part of the text that it was made from. */
  public record Token(String term, int start, int end) {}

  private final Supplier<Analyzer> source;
  private volatile @Nullable Analyzer analyzer;

  public TermAnalyzer(Supplier<Analyzer> source) {
    this.source = source;
  }

  public List<Token> tokens(String text) {
    List<Token> tokens = new ArrayList<>();
    try (TokenStream stream = analyzer().tokenStream("", text)) {
      TermToBytesRefAttribute term = stream.getAttribute(TermToBytesRefAttribute.class);
      OffsetAttribute offsets = stream.addAttribute(OffsetAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        int end = Math.min(offsets.endOffset(), text.length());
        if (term.getBytesRef().length > 0) {
          String written = term.getBytesRef().utf8ToString();
          tokens.add(new Token(written, Math.min(offsets.startOffset(), end), end));
        }
      }
      stream.end();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read a text in memory", e);
    }
    return tokens;
  }

  public List<String> terms(String text) {
    return tokens(text).stream().map(Token::term).toList();
  }

  /** The terms of a text joined into one, once for each choice among its synonyms. */
  public List<String> forms(String text, boolean separated) {
    List<String> forms = new ArrayList<>();
    try (TokenStream stream =
        new ConcatenateGraphFilter(analyzer().tokenStream("", text), separated, false, MAX_FORMS)) {
      TermToBytesRefAttribute term = stream.getAttribute(TermToBytesRefAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        if (term.getBytesRef().length > 0) {
          forms.add(term.getBytesRef().utf8ToString());
        }
      }
      stream.end();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read a text in memory", e);
    } catch (IllegalArgumentException | TooComplexToDeterminizeException tooManyChoices) {
      // A suggester must not get a row rejected.
      return List.of(String.join(separated ? String.valueOf(SEPARATOR) : "", terms(text)));
    }
    return forms;
  }

  /** If two threads race, either result is valid. */
  private Analyzer analyzer() {
    Analyzer made = analyzer;
    if (made == null) {
      made = source.get();
      analyzer = made;
    }
    return made;
  }
}
