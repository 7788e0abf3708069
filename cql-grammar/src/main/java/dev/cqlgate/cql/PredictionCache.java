package dev.cqlgate.cql;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.cql.generated.CqlParser;
import java.util.Arrays;
import org.antlr.v4.runtime.atn.ATN;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.atn.PredictionContextCache;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.dfa.DFA;

/**
 * ANTLR's cache of prediction DFAs. The generated parser has a static one that grows without limit.
 * This one reports when it is full, so that its owner can replace it.
 */
@ThreadSafe
final class PredictionCache {
  /** A varied workload needs a few hundred states, of a few kilobytes each. */
  private static final int MAX_STATES = 4_000;

  private final DFA[] decisions;
  private final PredictionContextCache contexts = new PredictionContextCache();

  PredictionCache() {
    ATN grammar = CqlParser._ATN;
    decisions = new DFA[grammar.getNumberOfDecisions()];
    Arrays.setAll(decisions, decision -> new DFA(grammar.getDecisionState(decision), decision));
  }

  void attach(CqlParser parser, PredictionMode mode) {
    ParserATNSimulator simulator =
        new ParserATNSimulator(parser, CqlParser._ATN, decisions, contexts);
    simulator.setPredictionMode(mode);
    parser.setInterpreter(simulator);
  }

  /**
   * Whether the cache should be replaced. It reads the sizes without locks, so it may be slightly
   * late.
   */
  boolean isFull() {
    int states = 0;
    for (DFA decision : decisions) {
      states += decision.states.size();
    }
    return states > MAX_STATES;
  }
}
