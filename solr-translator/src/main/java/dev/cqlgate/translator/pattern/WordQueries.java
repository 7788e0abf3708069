package dev.cqlgate.translator.pattern;

import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.schema.TextAnalysis.Trait;
import dev.cqlgate.schema.TextAnalysis.Word;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Queries for parts of words in an analyzed field. Solr matches each against single terms, so what
 * the analyzer would split or stem is also searched for in that form. The queries mean the same
 * under either default operator.
 */
public final class WordQueries {
  /** Lucene's limit for a fuzzy term. */
  public static final int MAX_EDITS = 2;

  /** The scripts of which the standard tokenizer makes a term of each character. */
  private static final Pattern IDEOGRAPHS = Pattern.compile("[\\p{IsIdeographic}\\p{IsHiragana}]+");

  private static final int LETTERS_PER_EDIT = 3;
  private static final int MAX_FUZZY_RUN_LENGTH = 16;
  private static final int MAX_DICTIONARY_WORD_LENGTH = 4;

  private final String field;
  private final TextAnalysis analysis;
  private final PatternBudget budget;

  public WordQueries(String solrName, TextAnalysis analysis, PatternBudget budget) {
    this.field = LuceneSyntax.escape(solrName) + ":";
    this.analysis = analysis;
    this.budget = budget;
  }

  /** A query for all words of a text, for a parser whose default operator is AND. */
  public String allWords(String text) {
    List<String> words = wordsOf(text);
    String each =
        words.stream()
            .map(word -> field + LuceneSyntax.escape(word))
            .collect(Collectors.joining(" "));
    if (words.size() > 1 && (analysis.has(Trait.SYNONYMS) || !analysis.splitsAtWhitespace())) {
      return LuceneSyntax.anyOf(
          List.of("(" + each + ")", field + LuceneSyntax.escape(text.strip())));
    }
    return words.isEmpty() ? LuceneSyntax.NO_ROWS : each;
  }

  /**
   * A query for each word of a text, all of which must match. Stop words are dropped, unless there
   * are no other words.
   */
  public String eachWord(String text, UnaryOperator<String> query) {

    List<String> typed = analysis.splitsAtWhitespace() ? wordsOf(text) : List.of();
    if (typed.isEmpty()) {
      return query.apply(text.strip());
    }
    List<String> indexed = typed.stream().filter(word -> !analysis.words(word).isEmpty()).toList();
    return LuceneSyntax.allOf((indexed.isEmpty() ? typed : indexed).stream().map(query).toList());
  }

  public String prefix(String typed) {
    budget.addWildcard(Wildcard.prefix(typed));
    Set<String> forms = new LinkedHashSet<>(List.of(startsWith(typed)));
    List<Word> words = analysis.words(typed);
    if (!words.isEmpty()) {
      Word last = Collections.max(words, Comparator.comparingInt(Word::start));
      boolean several = words.stream().anyMatch(word -> word.start() < last.start());
      String tail = typed.substring(last.start(), last.end());
      if (last.end() < typed.length() || (several && isIdeographic(tail))) {
        forms.add(phrase(typed));
      } else if (several) {
        forms.add(
            LuceneSyntax.allOf(
                List.of(
                    phrase(typed.substring(0, last.start())),
                    LuceneSyntax.anyOf(prefixQueries(tail)))));
      } else {
        forms.addAll(prefixQueries(tail));
      }
    }
    if (analysis.has(Trait.DICTIONARY)) {
      forms.addAll(dictionarySplits(typed));
    }
    return LuceneSyntax.anyOf(List.copyOf(forms));
  }

  public String wildcard(Wildcard pattern) {
    if (pattern.isPrefix()) {
      return prefix(pattern.texts().get(0));
    }
    budget.addWildcard(pattern);
    String query = field + pattern.map(this::queryForm).escaped();
    List<String> texts = pattern.texts().stream().filter(text -> !text.isEmpty()).toList();
    return texts.size() == 1 && !pattern.operators().contains("?") && isSeveralWords(texts.get(0))
        ? LuceneSyntax.anyOf(List.of(query, phrase(texts.get(0))))
        : query;
  }

  /**
   * The default edit distance. Short words get fewer edits, or they would match most other words.
   */
  public static int defaultEdits(String word) {
    return Math.min(MAX_EDITS, word.codePointCount(0, word.length()) / LETTERS_PER_EDIT);
  }

  public String fuzzy(String typed, int edits) {
    budget.addFuzzy(typed);
    List<String> pieces = pieces(typed);
    if (pieces.isEmpty()) {
      return similar(typed, edits);
    } else if (pieces.size() == 1) {
      return fuzzyPiece(pieces.get(0), edits);
    }
    List<String> each =
        pieces.stream()
            .map(piece -> fuzzyPiece(piece, Math.min(edits, defaultEdits(piece))))
            .toList();
    return LuceneSyntax.anyOf(List.of(similar(typed, edits), LuceneSyntax.allOf(each)));
  }

  /**
   * A query for a regular expression. Whitespace outside any group splits it into several, each of
   * which must match a word.
   */
  public String regex(Regex regex) {
    List<Regex> words = analysis.splitsAtWhitespace() ? RegexWords.split(regex) : List.of();
    return LuceneSyntax.allOf(
        (words.isEmpty() ? List.of(regex) : words).stream().map(this::wordRegex).toList());
  }

  /** Part of a word for a query. It is normalized here unless Solr will normalize it. */
  public String queryForm(String part) {
    return analysis.has(Trait.NORMALIZED_BY_SOLR) ? part : analysis.normalize(part);
  }

  /** Queries for the terms of any word that starts with this text. */
  private List<String> prefixQueries(String word) {
    String normal = analysis.normalize(word);
    List<Word> terms = analysis.words(word);
    if (analysis.has(Trait.DICTIONARY)) {
      return List.of(startsWith(word), phrase(word));
    } else if (terms.isEmpty() || terms.stream().anyMatch(each -> each.term().startsWith(normal))) {
      return List.of(startsWith(word));
    }
    // A stem is a prefix of many unrelated words, so it must match exactly. A term that still has
    // the word's last letter is assumed not to be a stem.
    String term = terms.get(0).term();
    boolean stem = normal.startsWith(term) || !term.endsWith(normal.substring(normal.length() - 1));
    return List.of(startsWith(word), stem ? phrase(word) : startsWith(term));
  }

  /**
   * Queries for each likely start of the last word. Only Solr's dictionary knows the real word
   * boundary.
   */
  private List<String> dictionarySplits(String typed) {
    List<String> splits = new ArrayList<>();
    int start = typed.length();
    for (int length = 1;
        length < Math.min(MAX_DICTIONARY_WORD_LENGTH + 1, typed.codePointCount(0, typed.length()));
        length++) {
      start = typed.offsetByCodePoints(start, -1);
      if (isIdeographic(Character.toString(typed.codePointBefore(start)))) {
        splits.add(
            LuceneSyntax.allOf(
                List.of(phrase(typed.substring(0, start)), startsWith(typed.substring(start)))));
      }
    }
    return splits;
  }

  /** The words of a text as they were typed, with a run of ideographs as one. */
  private List<String> pieces(String typed) {
    List<String> pieces = new ArrayList<>();
    int start = 0;
    int end = 0;
    for (Word word : analysis.words(typed)) {
      boolean joined =
          !pieces.isEmpty()
              && (word.start() < end
                  || (word.start() == end && isIdeographic(typed.substring(start, word.end()))));
      if (joined) {
        pieces.remove(pieces.size() - 1);
      }
      start = joined ? Math.min(start, word.start()) : word.start();
      end = Math.max(end, word.end());
      pieces.add(typed.substring(start, end));
    }
    return pieces;
  }

  private String fuzzyPiece(String piece, int edits) {
    List<Word> words = analysis.words(piece);
    if (isIdeographic(piece) && (words.size() > 1 || piece.codePoints().count() == 1)) {
      return fuzzyRun(piece, edits);
    }
    List<String> forms = new ArrayList<>(List.of(similar(piece, edits)));
    if (words.size() > 1 || analysis.has(Trait.DICTIONARY)) {
      forms.add(phrase(piece));
    } else if (words.size() == 1 && !words.get(0).term().equals(analysis.normalize(piece))) {
      String stem = words.get(0).term();
      forms.add(similar(stem, Math.min(edits, Math.max(0, stem.length() - 1) / LETTERS_PER_EDIT)));
    }
    return LuceneSyntax.anyOf(forms);
  }

  /**
   * A fuzzy query for a run of ideographs. Each is a term, so an edit is modelled by omitting one
   * from the phrase.
   */
  private String fuzzyRun(String run, int edits) {
    List<String> forms = new ArrayList<>(List.of(phrase(run)));
    int length = run.codePointCount(0, run.length());
    if (edits > 0
        && length >= LETTERS_PER_EDIT
        && length <= MAX_FUZZY_RUN_LENGTH
        && !analysis.has(Trait.NO_POSITIONS)) {
      for (int at = 0; at < run.length(); at = run.offsetByCodePoints(at, 1)) {
        forms.add(
            phrase(run.substring(0, at) + run.substring(run.offsetByCodePoints(at, 1))) + "~1");
      }
    }
    return LuceneSyntax.anyOf(forms);
  }

  private String wordRegex(Regex regex) {
    String query = field + new FieldRegex(regex, Optional.of(analysis), budget).asLucene();
    List<Regex> parts =
        RegexWords.partsOf(regex).stream().filter(part -> !part.equals(Regex.anyText())).toList();
    if (parts.size() == 1
        && parts.get(0) instanceof Regex.Literal literal
        && isSeveralWords(literal.text())) {
      boolean isPrefix = RegexWords.partsOf(regex).equals(List.of(literal, Regex.anyText()));
      return isPrefix
          ? prefix(literal.text())
          : LuceneSyntax.anyOf(List.of(query, phrase(literal.text())));
    }
    return query;
  }

  private static List<String> wordsOf(String text) {
    return RegexWords.WHITESPACE.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
  }

  private boolean isSeveralWords(String text) {
    return analysis.words(text).stream().map(Word::start).distinct().count() > 1;
  }

  private static boolean isIdeographic(String text) {
    return IDEOGRAPHS.matcher(text).matches();
  }

  private String startsWith(String part) {
    return field + LuceneSyntax.escape(queryForm(part)) + "*";
  }

  private String similar(String word, int edits) {
    String queryForm = queryForm(word);
    return field
        + (queryForm.isEmpty()
            ? LuceneSyntax.quote("")
            : LuceneSyntax.escape(queryForm) + "~" + edits);
  }

  private String phrase(String text) {
    if (analysis.has(Trait.NO_POSITIONS) && isSeveralWords(text)) {
      return LuceneSyntax.allOf(
          analysis.words(text).stream()
              .map(word -> field + LuceneSyntax.escape(text.substring(word.start(), word.end())))
              .toList());
    }
    return field + LuceneSyntax.quote(text);
  }
}
