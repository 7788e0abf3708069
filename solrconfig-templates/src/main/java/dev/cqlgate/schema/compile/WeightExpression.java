package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Turns the arithmetic of a suggester's {@code weightExpression} into a Solr function. */
final class WeightExpression {

  private static final int MAX_TOKENS = 200;
  private static final String NUMBER = "\\d+(?:\\.\\d+)?";
  private static final String NAME = "[A-Za-z_][\\w.]*";
  private static final Pattern TOKEN = Pattern.compile(NUMBER + "|" + NAME + "|\\S");

  /** By rising precedence. */
  private static final List<Map<String, String>> OPERATORS =
      List.of(Map.of("+", "sum", "-", "sub"), Map.of("*", "product", "/", "div", "%", "mod"));

  private static final Map<String, String> UNARY =
      Map.of(
          "abs", "abs", "ceil", "ceil", "exp", "exp", "floor", "floor", "ln", "ln", "log10", "log",
          "sqrt", "sqrt");
  private static final List<String> BINARY = List.of("max", "min", "pow");

  private final Deque<String> tokens;
  private final UnaryOperator<String> fields;

  /**
   * Creates a parser.
   *
   * @param fields gives the function for a field's name
   */
  WeightExpression(String text, UnaryOperator<String> fields) {
    this.tokens = new ArrayDeque<>(TOKEN.matcher(text).results().map(MatchResult::group).toList());
    this.fields = fields;
  }

  String toFunction() {
    if (tokens.size() > MAX_TOKENS) {
      throw new SchemaException("its weightExpression is too long");
    }
    String function = operation(0);
    expect("");
    // Solr takes a bare number neither as a sort nor as a field of a reply.
    return function.matches(NUMBER) ? "sum(" + function + ",0)" : function;
  }

  private String operation(int level) {
    if (level == OPERATORS.size()) {
      return operand();
    }
    String left = operation(level + 1);
    while (!tokens.isEmpty() && OPERATORS.get(level).containsKey(tokens.peek())) {
      left = "%s(%s,%s)".formatted(OPERATORS.get(level).get(next()), left, operation(level + 1));
    }
    return left;
  }

  private String operand() {
    String token = next();
    if (token.equals("-")) {
      return "sub(0," + operand() + ")";
    } else if (token.equals("(")) {
      String inner = operation(0);
      expect(")");
      return inner;
    } else if (token.matches(NUMBER)) {
      return token;
    } else if (!token.matches(NAME)) {
      throw unexpected(token);
    }
    return "(".equals(tokens.peek()) ? call(token) : fields.apply(token);
  }

  private String call(String name) {
    if (!UNARY.containsKey(name) && !BINARY.contains(name)) {
      throw unexpected(name);
    }
    expect("(");
    List<String> arguments = new ArrayList<>(List.of(operation(0)));
    if (BINARY.contains(name)) {
      expect(",");
      arguments.add(operation(0));
    }
    expect(")");
    return UNARY.getOrDefault(name, name) + "(" + String.join(",", arguments) + ")";
  }

  /** Empty at the end. */
  private String next() {
    return tokens.isEmpty() ? "" : tokens.remove();
  }

  private void expect(String wanted) {
    String token = next();
    if (!token.equals(wanted)) {
      throw unexpected(token);
    }
  }

  private static SchemaException unexpected(String token) {
    return new SchemaException(
        ("its weightExpression cannot have %s there. Use numbers, fields, + - * / %%, abs, ceil,"
                + " exp, floor, ln, log10, max, min, pow and sqrt")
            .formatted(token.isEmpty() ? "its end" : "'" + token + "'"));
  }
}
