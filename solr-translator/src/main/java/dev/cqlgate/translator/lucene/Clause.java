package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.pattern.Wildcard;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One clause of a Lucene query. Operators stay as they were written, so that Solr alone decides
 * what they mean.
 *
 * @param conjunction {@code AND}, {@code OR} or nothing; for edismax, in any letter case
 * @param modifier {@code +}, {@code -} or nothing
 * @param field null where the default field applies
 * @param named whether the field was written on this clause, rather than inherited from a group
 * @param slop such as {@code ~2}, or nothing
 * @param boost such as {@code ^3}, or nothing
 */
record Clause(
    String conjunction,
    String modifier,
    @Nullable String field,
    boolean named,
    Body body,
    String slop,
    String boost) {

  /** What a clause matches. */
  sealed interface Body {}

  /** A word or a phrase, without its escapes. */
  record Text(String text, boolean quoted) implements Body {}

  /** Words that the analyzer gets together, as under {@code sow=false}. */
  record Words(List<String> words) implements Body {}

  /** A term with {@code *} or {@code ?} in it. */
  record Glob(Wildcard pattern) implements Body {}

  /** A regular expression, without its slashes. */
  record Regex(String pattern) implements Body {}

  /** A range, whose open ends are null. */
  record Range(@Nullable String low, boolean withLow, @Nullable String high, boolean withHigh)
      implements Body {}

  /** Clauses in parentheses, or in {@code filter(...)}. */
  record Group(List<Clause> clauses, boolean filter) implements Body {}

  /** A query with local parameters, inside another. */
  record Embedded(String query) implements Body {}

  /** Writes clauses with their operators and boosts. The function writes the body of each. */
  static String join(List<Clause> clauses, Function<Clause, String> body) {
    StringBuilder out = new StringBuilder();
    for (Clause clause : clauses) {
      if (!out.isEmpty()) {
        out.append(clause.conjunction.isEmpty() ? " " : " " + clause.conjunction + " ");
      }
      out.append(clause.modifier).append(body.apply(clause)).append(clause.boost);
    }
    return out.toString();
  }

  /** Makes one clause of each run of words that Solr would analyze together under sow=false. */
  static List<Clause> withRuns(List<Clause> clauses, Predicate<Clause> isAnalyzed) {
    List<Clause> merged = new ArrayList<>();
    int start = 0;
    while (start < clauses.size()) {
      int end = start;
      while (end < clauses.size() && isLoneWord(clauses, end)) {
        end++;
      }
      Clause first = clauses.get(start);
      List<Clause> run = clauses.subList(start, Math.max(end, start + 1));
      if (run.size() > 1 && isAnalyzed.test(first)) {
        List<String> words = run.stream().map(word -> ((Text) word.body).text).toList();
        merged.add(new Clause("", "", first.field, false, new Words(words), "", ""));
      } else {
        merged.addAll(run);
      }
      start += run.size();
    }
    return merged;
  }

  boolean negative() {
    return modifier.equals("-");
  }

  /** Whether it is a star on every field. */
  boolean matchesAll() {
    return body instanceof Glob glob
        && glob.pattern.matchesAll()
        && (field == null || field.equals("*"));
  }

  private static boolean isLoneWord(List<Clause> clauses, int position) {
    Clause clause = clauses.get(position);
    return clause.body instanceof Text text
        && !text.quoted
        && !clause.named
        && (clause.conjunction + clause.modifier + clause.slop + clause.boost).isEmpty()
        && (position + 1 == clauses.size() || clauses.get(position + 1).conjunction.isEmpty());
  }
}
