package dev.cqlgate.cql;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.cql.generated.CqlParser;
import dev.cqlgate.cql.generated.CqlParser.MarkerContext;
import dev.cqlgate.cql.generated.CqlParser.RootContext;
import java.util.List;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * Parses one CQL statement into a syntax tree. Share one instance: it caches ANTLR's predictions,
 * which makes later parses faster.
 */
@ThreadSafe
public final class StatementParser {
  /** The highest nesting limit. It fits a thread's default stack with a wide margin. */
  public static final int MAX_NESTING = 256;

  private final int maxNesting;
  private volatile PredictionCache cache = new PredictionCache();

  /**
   * Makes a parser.
   *
   * @param maxNesting how deeply values, selectors and relations may be nested; anything above
   *     {@link #MAX_NESTING} counts as that
   */
  public StatementParser(int maxNesting) {
    if (maxNesting < 1) {
      throw new IllegalArgumentException("The nesting limit must be at least 1, not " + maxNesting);
    }
    this.maxNesting = Math.min(maxNesting, MAX_NESTING);
  }

  /**
   * Parses a statement, with or without its semicolon.
   *
   * @throws CqlSyntaxException if the text is invalid, exceeds a limit, or is a kind of statement
   *     that has no {@link Statement}
   */
  public ParsedStatement parse(String text) {
    Parse<RootContext> parse = run(text, CqlParser::root);
    TermReader terms = new TermReader(text, parse.markers());
    Statement statement =
        new StatementReader(text, terms, path -> run(path, CqlParser::quotedPath).tree().path())
            .read(parse.tree());
    return new ParsedStatement(text, statement, terms.markers());
  }

  private record Parse<T>(T tree, List<MarkerContext> markers) {}

  /**
   * Parses in ANTLR's fast SLL mode, and again in LL mode if that fails. Only LL mode can tell that
   * a text is invalid, and where.
   */
  private <T> Parse<T> run(String text, Function<CqlParser, T> rule) {
    TokenStream tokens = Tokenizer.of(text);
    try {
      DepthLimitedParser sll = parser(text, tokens, PredictionMode.SLL);
      sll.setErrorHandler(new BailErrorStrategy());
      return new Parse<>(rule.apply(sll), sll.markers());
    } catch (ParseCancellationException undecided) {
      tokens.seek(0);
      DepthLimitedParser ll = parser(text, tokens, PredictionMode.LL);
      ll.addErrorListener(new SyntaxErrorListener(text));
      return new Parse<>(rule.apply(ll), ll.markers());
    }
  }

  private DepthLimitedParser parser(String text, TokenStream tokens, PredictionMode mode) {
    PredictionCache current = cache;
    if (current.isFull()) {
      current = new PredictionCache();
      cache = current;
    }
    DepthLimitedParser parser = new DepthLimitedParser(text, tokens, maxNesting);
    parser.removeErrorListeners();
    current.attach(parser, mode);
    return parser;
  }
}
