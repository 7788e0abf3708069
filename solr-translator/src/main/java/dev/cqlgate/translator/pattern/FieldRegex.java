package dev.cqlgate.translator.pattern;

import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.NestingLimit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.lucene.util.automaton.Automata;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.RegExp;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;

/**
 * A regular expression for the terms of one field. Its characters are normalized in the same way as
 * the terms.
 */
public final class FieldRegex {
  /**
   * The largest class that gets alternatives for characters that normalize to several characters.
   */
  private static final int MAX_EXPANDED_CLASS_SIZE = 256;

  /** Above the limit for users, because rewriting adds a few groups. */
  private static final int MAX_REWRITTEN_DEPTH = RegexChecks.MAX_DEPTH + 10;

  private final String lucene;
  private final Automaton automaton;

  public FieldRegex(Regex given, Optional<TextAnalysis> analysis, PatternBudget budget) {
    budget.addRegex(given);
    Regex normal = analysis.map(own -> normalized(given, own)).orElse(given);
    Regex plain = ComplementEliminator.removeFrom(normal, budget);
    new PatternBudget().addRegex(plain);
    this.lucene = new RegexWriter(analysis).write(plain);
    if (NestingLimit.exceeds(lucene, MAX_REWRITTEN_DEPTH)) {
      throw new InvalidSearchException(
          "A regular expression is nested more than %s levels deep, with its quantifiers and complements (~) written out"
              .formatted(RegexChecks.MAX_DEPTH));
    }
    this.automaton = compile(lucene);
    budget.add(automaton.getNumTransitions());
  }

  /**
   * The expression between slashes. The parentheses keep a star or a backslash from touching a
   * slash.
   */
  public String asLucene() {
    return "/(" + lucene + ")/";
  }

  /** Whether Solr would match this term. */
  public boolean matches(String term) {
    return automaton.getNumStates() > 0 && Operations.run(automaton, term);
  }

  private static Automaton compile(String lucene) {
    try {
      Automaton automaton =
          Operations.determinize(
              new RegExp(lucene).toAutomaton(), Operations.DEFAULT_DETERMINIZE_WORK_LIMIT);
      if (automaton.getNumStates() > PatternBudget.MAX_PATH_LENGTH
          && Operations.getSingleton(automaton) == null) {
        // Solr makes the same recursive call. The padding makes it hit Lucene's recursion limit at
        // the depth where Solr's stack would overflow.
        String padding = " ".repeat(Operations.MAX_RECURSION_LEVEL - PatternBudget.MAX_PATH_LENGTH);
        Operations.isFinite(Operations.concatenate(Automata.makeString(padding), automaton));
      }
      return automaton;
    } catch (TooComplexToDeterminizeException | IllegalArgumentException e) {
      throw new InvalidSearchException(
          "A regular expression is too complex: its automaton has too many states, or over %s in a row. Use + or * in place of large counts"
              .formatted(PatternBudget.MAX_PATH_LENGTH));
    }
  }

  private static Regex normalized(Regex regex, TextAnalysis analysis) {
    if (regex instanceof Regex.Literal literal) {
      return new Regex.Literal(normalized(literal.text(), analysis));
    }
    if (!(regex instanceof Regex.Chars chars)) {
      return regex.map(part -> normalized(part, analysis));
    }
    boolean negation = chars.set().isNegation();
    CodePoints named = negation ? chars.set().complement() : chars.set();
    List<CodePoints.Range> members = new ArrayList<>(named.ranges());
    Set<Regex> texts = new LinkedHashSet<>();
    for (CodePoints.Range range : named.ranges()) {
      for (String form : analysis.changes(range.first(), range.last()).values()) {
        if (form.codePoints().count() == 1) {
          members.add(new CodePoints.Range(form.codePointAt(0), form.codePointAt(0)));
        } else {
          texts.add(new Regex.Literal(form));
        }
      }
    }
    CodePoints all = CodePoints.of(members);
    List<Regex> forms =
        new ArrayList<>(List.of(new Regex.Chars(negation ? all.complement() : all)));
    if (!negation && named.size() <= MAX_EXPANDED_CLASS_SIZE) {
      forms.addAll(texts);
    }
    return Regex.choice(forms);
  }

  /**
   * Normalizes a literal. If Solr normalizes the expression too, each character is handled
   * separately, and context-dependent steps such as trimming are left to Solr.
   */
  private static String normalized(String text, TextAnalysis analysis) {
    if (!analysis.has(TextAnalysis.Trait.NORMALIZED_BY_SOLR)) {
      return analysis.normalize(text);
    }
    return text.codePoints()
        .mapToObj(
            code ->
                Character.isWhitespace(code)
                    ? Character.toString(code)
                    : analysis.changes(code, code).getOrDefault(code, Character.toString(code)))
        .collect(Collectors.joining());
  }
}
