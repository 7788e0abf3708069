package dev.cqlgate.cql;

import dev.cqlgate.cql.generated.CqlParser;
import dev.cqlgate.cql.generated.CqlParser.MarkerContext;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;

/** The generated parser for one text, with a limit on its recursion and a list of its markers. */
final class DepthLimitedParser extends CqlParser {
  private final String text;
  private final int maxNesting;
  private final List<MarkerContext> markers = new ArrayList<>();
  private int depth;

  DepthLimitedParser(String text, TokenStream tokens, int maxNesting) {
    super(tokens);
    this.text = text;
    this.maxNesting = maxNesting;
  }

  /** Returns the bind markers in the order of the text, which is how Cassandra numbers them. */
  List<MarkerContext> markers() {
    return markers;
  }

  @Override
  public void enterRule(ParserRuleContext context, int state, int rule) {
    super.enterRule(context, state, rule);
    if (context instanceof MarkerContext marker) {
      markers.add(marker);
    }
    // The + 2 is for the outermost relation and its value, which do not count as nesting.
    if (nests(rule) && ++depth > maxNesting + 2) {
      throw CqlSyntaxException.tooDeep(text, context.start.getStartIndex(), maxNesting);
    }
  }

  @Override
  public void exitRule() {
    if (nests(_ctx.getRuleIndex())) {
      depth--;
    }
    super.exitRule();
  }

  /** Every cycle of the grammar passes through one of these rules. */
  private static boolean nests(int rule) {
    return rule == RULE_atom
        || rule == RULE_selectorAtom
        || rule == RULE_selectorList
        || rule == RULE_relation
        || rule == RULE_genericType;
  }
}
