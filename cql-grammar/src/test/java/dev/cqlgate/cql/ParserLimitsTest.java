package dev.cqlgate.cql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No statement overflows the stack, and the parser's work grows no faster than the text. */
class ParserLimitsTest {
  /** Half the default. JaCoCo's probes make every frame larger, so they get all of it. */
  private static final int SMALL_STACK = isInstrumented() ? 1 << 20 : 512 << 10;

  /**
   * A statement with a repeated part. The part is nested if it has a closing text, and otherwise in
   * sequence.
   */
  record Shape(String start, String open, String core, String close, String end) {
    String repeated(int times) {
      return start + open.repeat(times) + core + close.repeat(times) + end;
    }
  }

  static Stream<Shape> nested() {
    String insert = "INSERT INTO t (k) VALUES (";
    return Stream.of(
        new Shape(insert, "(", "1", ")", ")"),
        new Shape(insert, "[", "1", "]", ")"),
        new Shape(insert, "{", "1", "}", ")"),
        new Shape(insert, "{a:", "1", "}", ")"),
        new Shape(insert, "{", "1", ":1}", ")"),
        new Shape(insert, "f(1+", "1", ")", ")"),
        new Shape(insert, "('a')", "1", "", ")"),
        new Shape(insert, "CAST(", "1", " AS int)", ")"),
        new Shape("SELECT ", "(", "a", ")", " FROM t"),
        new Shape("SELECT ", "(a)", "a", "", " FROM t"),
        new Shape("SELECT ", "[", "a", "]", " FROM t"),
        new Shape("SELECT ", "{a:", "a", "}", " FROM t"),
        new Shape("SELECT ", "f(", "a", ").b", " FROM t"),
        new Shape("SELECT * FROM t WHERE ", "(", "a = 1", ")", ""),
        new Shape("CREATE TYPE t (a ", "frozen<", "int", ">", ")"));
  }

  static Stream<Shape> flat() {
    return Stream.of(
        new Shape("SELECT ", "- ", "a", "", " FROM t"),
        new Shape("SELECT json ", "-a ", "", "", " FROM t"),
        new Shape("SELECT {", "(a):b,", "c:d", "", "} FROM t"),
        new Shape("SELECT a", "[1].b", "", "", " FROM t"),
        new Shape("SELECT * FROM t WHERE (", "a,", "b", "", ") = ?"),
        new Shape("SELECT * FROM t WHERE ", "a.", "b", "", " = 1"),
        new Shape("UPDATE t SET a = ", "f(1) + ", "a", "", " WHERE k = 1"),
        new Shape("BEGIN BATCH ", "DELETE FROM t WHERE k IN (1, ?) ", "", "", "APPLY BATCH"),
        new Shape("ALTER SEARCH INDEX CONFIG ON t SET ", "a[b=1].", "c", "", " = 1"));
  }

  static Stream<Shape> all() {
    return Stream.concat(nested(), flat());
  }

  @ParameterizedTest
  @MethodSource("nested")
  void refusesNestingBeyondTheLimit(Shape shape) {
    StatementParser parser = new StatementParser(8);
    assertThat(parser.parse(shape.repeated(8)).statement()).isNotNull();
    for (int depth : new int[] {11, 10_000}) {
      assertThatThrownBy(() -> parser.parse(shape.repeated(depth)))
          .hasMessageContaining("nested more than 8 levels")
          .isInstanceOfSatisfying(
              CqlSyntaxException.class, fault -> assertThat(fault.tooDeep()).isTrue());
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void theDeepestAllowedNestingFitsASmallStack(Shape shape) throws Exception {
    StatementParser parser = new StatementParser(Integer.MAX_VALUE);
    String text = shape.repeated(StatementParser.MAX_NESTING);
    FutureTask<Long> parse = new FutureTask<>(() -> nodes(parser.parse(text).statement()));
    new Thread(null, parse, "small stack", SMALL_STACK).start();
    assertThat(parse.get()).isPositive();
  }

  @ParameterizedTest
  @MethodSource("all")
  void looksAtEachTokenOnlyAFewTimes(Shape shape) {
    String whole = shape.repeated(200);
    for (String text : new String[] {whole, whole.substring(0, whole.length() * 3 / 4)}) {
      CountingTokens tokens = new CountingTokens(text);
      DepthLimitedParser parser = new DepthLimitedParser(text, tokens, StatementParser.MAX_NESTING);
      parser.removeErrorListeners();
      new PredictionCache().attach(parser, PredictionMode.LL);
      parser.root();
      assertThat(tokens.consumed).isLessThan(12 * tokens.size());
    }
  }

  @Test
  void refusesMoreTokensThanTheHeapShouldHold() {
    String text = "DELETE FROM t WHERE k IN (" + "1,".repeat(Tokenizer.MAX_TOKENS / 2) + "1)";
    assertThatThrownBy(() -> Parsing.PARSER.parse(text))
        .hasMessageContaining("more than 200000 words, values and symbols");
  }

  @Test
  void takesAStringOfAnyLengthForOneToken() {
    String content = "é'$-".repeat(300_000);
    Insert insert = Parsing.parse("INSERT INTO t (k) VALUES ($$" + content + "$$)", Insert.class);
    assertThat(((Term.Constant) insert.values().get(0)).text()).isEqualTo(content);
  }

  /** Walks the tree as its users do, since that recurses too. */
  private static long nodes(Statement statement) {
    if (statement instanceof Insert insert) {
      return insert.values().get(0).walk().count();
    }
    return statement instanceof Select select && !select.items().isEmpty()
        ? select.items().get(0).selector().walk().count()
        : 1;
  }

  /** Counts the tokens that the parser consumes, including during lookahead. */
  private static final class CountingTokens extends CommonTokenStream {
    int consumed;

    CountingTokens(String text) {
      super(Tokenizer.of(text).getTokenSource());
    }

    @Override
    public void consume() {
      consumed++;
      super.consume();
    }
  }

  private static boolean isInstrumented() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().toString().contains("jacoco");
  }
}
