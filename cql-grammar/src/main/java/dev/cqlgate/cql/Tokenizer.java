package dev.cqlgate.cql;

import dev.cqlgate.cql.generated.CqlLexer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.WritableToken;

/** Turns a statement into the tokens that the parser reads. */
final class Tokenizer {
  /**
   * Bounds the heap of a parse, which is a few hundred bytes a token. A string literal is one
   * token.
   */
  static final int MAX_TOKENS = 200_000;

  private static final Set<Integer> FOLLOWS_COLUMN =
      Set.of(
          CqlLexer.FROM,
          CqlLexer.COMMA,
          CqlLexer.DOT,
          CqlLexer.PLUS,
          CqlLexer.SLASH,
          CqlLexer.PERCENT);

  private Tokenizer() {}

  static TokenStream of(String text) {
    CqlLexer lexer = new CqlLexer(new AsciiCharStream(text));
    List<Token> tokens = new ArrayList<>();
    Token token;
    do {
      token = lexer.nextToken();
      if (tokens.size() > MAX_TOKENS) {
        throw CqlSyntaxException.at(
            text,
            token.getStartIndex(),
            "the statement has more than "
                + MAX_TOKENS
                + " words, values and symbols; split it, or pass the values through a bind marker");
      }
      tokens.add(token);
    } while (token.getType() != Token.EOF);
    retypeSelectModifiers(tokens);
    return new CommonTokenStream(new ListTokenSource(tokens));
  }

  /**
   * JSON and DISTINCT may also be columns, and {@code SELECT json -a} is both a modifier and a
   * subtraction. Cassandra prefers the modifier. Deciding here saves the parser a lookahead to the
   * end of the selector.
   */
  private static void retypeSelectModifiers(List<Token> tokens) {
    int select = type(tokens, 0) == CqlLexer.EXPLAIN ? 1 : 0;
    if (type(tokens, select) == CqlLexer.SELECT) {
      int next =
          retypeIfModifier(tokens, select + 1, CqlLexer.JSON, CqlLexer.SELECT_JSON)
              ? select + 2
              : select + 1;
      retypeIfModifier(tokens, next, CqlLexer.DISTINCT, CqlLexer.SELECT_DISTINCT);
    }
  }

  private static boolean retypeIfModifier(List<Token> tokens, int index, int word, int modifier) {
    boolean isModifier = type(tokens, index) == word && !isColumn(tokens, index);
    if (isModifier) {
      ((WritableToken) tokens.get(index)).setType(modifier);
    }
    return isModifier;
  }

  private static boolean isColumn(List<Token> tokens, int index) {
    int next = type(tokens, index + 1);
    return switch (next) {
      case CqlLexer.STAR -> type(tokens, index + 2) != CqlLexer.FROM;
      // AS may be a column too, unless an alias follows and ends the selector.
      case CqlLexer.AS ->
          type(tokens, index + 3) == CqlLexer.FROM || type(tokens, index + 3) == CqlLexer.COMMA;
      default -> FOLLOWS_COLUMN.contains(next);
    };
  }

  private static int type(List<Token> tokens, int index) {
    return index < tokens.size() ? tokens.get(index).getType() : Token.EOF;
  }
}
