package dev.cqlgate.translator.pattern;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.RegExp;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;
import org.apache.lucene.util.automaton.Transition;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a regular expression without Lucene's complement operator, by state elimination on its
 * automaton. This is needed because Solr 10 reads a tilde as a plain character.
 */
final class ComplementEliminator {
  private static final int MAX_STATES = 100;
  private static final int MAX_SIZE = 5_000;

  /** The expression on the edge from one state (first index) to another. */
  private final @Nullable Regex[][] edges;

  private final int start;
  private final int end;

  private ComplementEliminator(Automaton automaton) {
    this.start = automaton.getNumStates();
    this.end = start + 1;
    this.edges = new Regex[end + 1][end + 1];
    edges[start][0] = Regex.empty();
    for (int state = 0; state < start; state++) {
      Map<Integer, List<CodePoints.Range>> byTarget = new HashMap<>();
      Transition transition = new Transition();
      for (int left = automaton.initTransition(state, transition); left > 0; left--) {
        automaton.getNextTransition(transition);
        byTarget
            .computeIfAbsent(transition.dest, absent -> new ArrayList<>())
            .add(new CodePoints.Range(transition.min, transition.max));
      }
      for (Map.Entry<Integer, List<CodePoints.Range>> target : byTarget.entrySet()) {
        edges[state][target.getKey()] = new Regex.Chars(CodePoints.of(target.getValue()));
      }
      edges[state][end] = automaton.isAccept(state) ? Regex.empty() : null;
    }
  }

  /** An equivalent expression without the operator. */
  static Regex removeFrom(Regex regex, PatternBudget budget) {
    Regex plain = regex.map(part -> removeFrom(part, budget));
    if (!(plain instanceof Regex.Complement complement)) {
      return plain;
    }
    budget.add(MAX_SIZE);
    if (complement.part().size() > MAX_SIZE) {
      throw tooComplex();
    }
    Automaton automaton;
    try {
      automaton = new RegExp("~(" + RegexWriter.EXACT.write(complement.part()) + ")").toAutomaton();
    } catch (TooComplexToDeterminizeException e) {
      throw tooComplex();
    }
    if (automaton.getNumStates() > MAX_STATES) {
      throw tooComplex();
    }
    return Operations.isEmpty(automaton)
        ? new Regex.Chars(CodePoints.ALL.complement())
        : new ComplementEliminator(automaton).expression();
  }

  private Regex expression() {
    List<Integer> left = new ArrayList<>(IntStream.range(0, start).boxed().toList());
    while (!left.isEmpty()) {
      int state = Collections.min(left, Comparator.comparingLong(this::cost));
      left.remove(Integer.valueOf(state));
      eliminate(state);
    }
    return Objects.requireNonNull(edges[start][end]);
  }

  /**
   * How much eliminating the state would copy. Eliminating the cheapest first keeps the result
   * small.
   */
  private long cost(int state) {
    long sources = 0;
    long targets = 0;
    for (int other = 0; other <= end; other++) {
      Regex in = edges[other][state];
      Regex out = edges[state][other];
      sources += other == state || in == null ? 0 : 1 + in.parts().size();
      targets += other == state || out == null ? 0 : 1 + out.parts().size();
    }
    return sources * targets;
  }

  private void eliminate(int state) {
    Regex loop = edges[state][state];
    Regex stay = loop == null ? Regex.empty() : new Regex.Repeat(loop, 0, Regex.UNBOUNDED);
    edges[state][state] = null;
    for (int source = 0; source <= end; source++) {
      Regex in = edges[source][state];
      edges[source][state] = null;
      for (int target = 0; in != null && target <= end; target++) {
        Regex out = edges[state][target];
        if (out != null) {
          edges[source][target] =
              either(edges[source][target], Regex.sequence(List.of(in, stay, out)));
        }
      }
    }
    Arrays.fill(edges[state], null);
  }

  private static Regex either(@Nullable Regex known, Regex another) {
    List<Regex> parts = new ArrayList<>();
    if (known != null) {
      parts.addAll(known instanceof Regex.Choice ? known.parts() : List.of(known));
    }
    parts.add(another);
    Regex either = Regex.choice(parts);
    if (either.size() > MAX_SIZE) {
      throw tooComplex();
    }
    return either;
  }

  private static InvalidSearchException tooComplex() {
    return new InvalidSearchException(
        "The complement (~) in a regular expression is too complex to write out, and Solr 10 lacks"
            + " the operator. Exclude the matches instead, as in field:* -field:/pattern/");
  }
}
