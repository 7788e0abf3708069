package dev.cqlgate.translator.pattern;

import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.schema.TextAnalysis.Trait;
import dev.cqlgate.schema.TextAnalysis.Word;
import dev.cqlgate.translator.request.Lucene;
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
import java.util.stream.Stream;

/**
 * Queries for parts of words in an analyzed field. Solr matches each against single terms, so what
 * the analyzer would split or stem is also searched for in that form. The queries mean the same
 * under either default operator.
 */
public final class WordQueries {
  /** Lucene's limit for a fuzzy term. */
  public static final int MOST_EDITS = 2;

  private static final Pattern BLANKS = Pattern.compile("\\p{IsWhite_Space}+");

  /** The scripts of which the standard tokenizer makes a term of each character. */
  private static final Pattern IDEOGRAPHS = Pattern.compile("[\\p{IsIdeographic}\\p{IsHiragana}]+");

  private static final int LETTERS_PER_EDIT = 3;
  private static final int LONGEST_FUZZY_RUN = 16;
  private static final int LONGEST_DICTIONARY_WORD = 4;

  private final String field;
  private final TextAnalysis analysis;
  private final PatternBudget budget;

  public WordQueries(String solrName, TextAnalysis analysis, PatternBudget budget) {
    this.field = Lucene.escape(solrName) + ":";
    this.analysis = analysis;
    this.budget = budget;
  }

  /** Each of the words, for a parser whose default operator is AND. */
  public String allWords(String text) {
    List<String> words = wordsOf(text);
    String each =
        words.stream().map(word -> field + Lucene.escape(word)).collect(Collectors.joining(" "));
    if (words.size() > 1 && (analysis.has(Trait.SYNONYMS) || !analysis.splitsAtBlanks())) {
      return Lucene.anyOf(List.of("(" + each + ")", field + Lucene.escape(text.strip())));
    }
    return words.isEmpty() ? Lucene.NO_ROWS : each;
  }

  /**
   * A query for each word of a text, all of which must match. Stop words count only on their own.
   */
  public String eachWord(String text, UnaryOperator<String> query) {

    List<String> typed = analysis.splitsAtBlanks() ? wordsOf(text) : List.of();
    if (typed.isEmpty()) {
      return query.apply(text.strip());
    }
    List<String> indexed = typed.stream().filter(word -> !analysis.words(word).isEmpty()).toList();
    return Lucene.allOf((indexed.isEmpty() ? typed : indexed).stream().map(query).toList());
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
            Lucene.allOf(
                List.of(phrase(typed.substring(0, last.start())), Lucene.anyOf(beginnings(tail)))));
      } else {
        forms.addAll(beginnings(tail));
      }
    }
    if (analysis.has(Trait.DICTIONARY)) {
      forms.addAll(dictionarySplits(typed));
    }
    return Lucene.anyOf(List.copyOf(forms));
  }

  public String wildcard(Wildcard pattern) {
    if (pattern.isPrefix()) {
      return prefix(pattern.texts().get(0));
    }
    budget.addWildcard(pattern);
    String query = field + pattern.map(this::spelled).escaped();
    List<String> texts = pattern.texts().stream().filter(text -> !text.isEmpty()).toList();
    return texts.size() == 1 && !pattern.operators().contains("?") && isSeveralWords(texts.get(0))
        ? Lucene.anyOf(List.of(query, phrase(texts.get(0))))
        : query;
  }

  /** The edits that a word of this length can take without matching most others. */
  public static int usualEdits(String word) {
    return Math.min(MOST_EDITS, word.codePointCount(0, word.length()) / LETTERS_PER_EDIT);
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
            .map(piece -> fuzzyPiece(piece, Math.min(edits, usualEdits(piece))))
            .toList();
    return Lucene.anyOf(List.of(similar(typed, edits), Lucene.allOf(each)));
  }

  /** Blanks outside any group part an expression into several, each of which must match a word. */
  public String regex(Regex regex) {
    List<Regex> words = analysis.splitsAtBlanks() ? splitAtBlanks(regex) : List.of();
    return Lucene.allOf(
        (words.isEmpty() ? List.of(regex) : words).stream().map(this::wordRegex).toList());
  }

  /** Part of a word, as Solr must be given it. */
  public String spelled(String part) {
    return analysis.has(Trait.NORMALIZED_BY_SOLR) ? part : analysis.normalize(part);
  }

  /** The terms that a word which starts like this may have. */
  private List<String> beginnings(String word) {
    String normal = analysis.normalize(word);
    List<Word> terms = analysis.words(word);
    if (analysis.has(Trait.DICTIONARY)) {
      return List.of(startsWith(word), phrase(word));
    } else if (terms.isEmpty() || terms.stream().anyMatch(each -> each.term().startsWith(normal))) {
      return List.of(startsWith(word));
    }
    // A stem starts many other words, so it must match whole. A term that kept its end is no stem.
    String term = terms.get(0).term();
    boolean stem = normal.startsWith(term) || !term.endsWith(normal.substring(normal.length() - 1));
    return List.of(startsWith(word), stem ? phrase(word) : startsWith(term));
  }

  /** Only Solr's dictionary knows where the last word begins, so each likely place is tried. */
  private List<String> dictionarySplits(String typed) {
    List<String> splits = new ArrayList<>();
    int start = typed.length();
    for (int length = 1;
        length < Math.min(LONGEST_DICTIONARY_WORD + 1, typed.codePointCount(0, typed.length()));
        length++) {
      start = typed.offsetByCodePoints(start, -1);
      if (isIdeographic(Character.toString(typed.codePointBefore(start)))) {
        splits.add(
            Lucene.allOf(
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
    return Lucene.anyOf(forms);
  }

  /** Each character is a term, so an edit is one that is left out of the phrase. */
  private String fuzzyRun(String run, int edits) {
    List<String> forms = new ArrayList<>(List.of(phrase(run)));
    int length = run.codePointCount(0, run.length());
    if (edits > 0
        && length >= LETTERS_PER_EDIT
        && length <= LONGEST_FUZZY_RUN
        && !analysis.has(Trait.NO_POSITIONS)) {
      for (int at = 0; at < run.length(); at = run.offsetByCodePoints(at, 1)) {
        forms.add(
            phrase(run.substring(0, at) + run.substring(run.offsetByCodePoints(at, 1))) + "~1");
      }
    }
    return Lucene.anyOf(forms);
  }

  private String wordRegex(Regex regex) {
    String query = field + new FieldRegex(regex, Optional.of(analysis), budget).asLucene();
    List<Regex> parts =
        partsOf(regex).stream().filter(part -> !part.equals(Regex.anyText())).toList();
    if (parts.size() == 1
        && parts.get(0) instanceof Regex.Literal literal
        && isSeveralWords(literal.text())) {
      boolean isPrefix = partsOf(regex).equals(List.of(literal, Regex.anyText()));
      return isPrefix
          ? prefix(literal.text())
          : Lucene.anyOf(List.of(query, phrase(literal.text())));
    }
    return query;
  }

  private static List<String> wordsOf(String text) {
    return BLANKS.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
  }

  private static List<Regex> splitAtBlanks(Regex regex) {
    List<List<Regex>> words = new ArrayList<>(List.of(new ArrayList<>()));
    for (Regex part : partsOf(regex)) {
      List<Regex> between;
      if (part instanceof Regex.Literal literal) {
        between =
            Stream.of(BLANKS.split(literal.text(), -1)).<Regex>map(Regex.Literal::new).toList();
      } else {
        between = isBlank(part) ? List.of(Regex.empty(), Regex.empty()) : List.of(part);
      }
      words.get(words.size() - 1).add(between.get(0));
      between.stream().skip(1).forEach(first -> words.add(new ArrayList<>(List.of(first))));
    }
    return words.stream().map(Regex::sequence).filter(word -> !word.equals(Regex.empty())).toList();
  }

  private static boolean isBlank(Regex regex) {
    if (regex instanceof Regex.Repeat repeat) {
      return repeat.min() > 0 && isBlank(repeat.part());
    }
    return regex.equals(new Regex.Literal(" "))
        || (regex instanceof Regex.Chars chars
            && chars.set().size() > 0
            && chars.set().members().allMatch(Character::isWhitespace));
  }

  private static List<Regex> partsOf(Regex regex) {
    return regex instanceof Regex.Sequence ? regex.parts() : List.of(regex);
  }

  private boolean isSeveralWords(String text) {
    return analysis.words(text).stream().map(Word::start).distinct().count() > 1;
  }

  private static boolean isIdeographic(String text) {
    return IDEOGRAPHS.matcher(text).matches();
  }

  private String startsWith(String part) {
    return field + Lucene.escape(spelled(part)) + "*";
  }

  private String similar(String word, int edits) {
    String spelled = spelled(word);
    return field + (spelled.isEmpty() ? Lucene.quote("") : Lucene.escape(spelled) + "~" + edits);
  }

  private String phrase(String text) {
    if (analysis.has(Trait.NO_POSITIONS) && isSeveralWords(text)) {
      return Lucene.allOf(
          analysis.words(text).stream()
              .map(word -> field + Lucene.escape(text.substring(word.start(), word.end())))
              .toList());
    }
    return field + Lucene.quote(text);
  }
}
