package dev.cqlgate.cql;

import dev.cqlgate.cql.generated.CqlLexer;
import dev.cqlgate.cql.generated.CqlParser.FunctionNameContext;
import dev.cqlgate.cql.generated.CqlParser.NameContext;
import dev.cqlgate.cql.generated.CqlParser.QualifiedNameContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** Reads names and spans from the nodes of ANTLR's parse tree. */
final class ParseNodes {
  private ParseNodes() {}

  static Span span(ParserRuleContext node) {
    return new Span(node.start.getStartIndex(), node.stop.getStopIndex() + 1);
  }

  static Span span(Token token) {
    return new Span(token.getStartIndex(), token.getStopIndex() + 1);
  }

  static String name(NameContext node) {
    return Quotes.internalName(node.start.getText());
  }

  static List<String> names(List<NameContext> nodes) {
    return each(nodes, ParseNodes::name);
  }

  static QualifiedName qualifiedName(QualifiedNameContext node) {
    return new QualifiedName(
        Optional.ofNullable(node.keyspace).map(ParseNodes::name), name(node.last), span(node));
  }

  static QualifiedName functionName(FunctionNameContext node) {
    return new QualifiedName(
        Optional.ofNullable(node.keyspace).map(ParseNodes::name),
        Quotes.internalName(node.stop.getText()),
        span(node));
  }

  /** Returns a node of one token without its quotes, in the letter case that was written. */
  static String text(ParserRuleContext node) {
    int type = node.start.getType();
    String written = node.start.getText();
    return type == CqlLexer.STRING || type == CqlLexer.QUOTED_NAME
        ? Quotes.strip(written)
        : written;
  }

  static <N, T> List<T> each(List<N> nodes, Function<N, T> reader) {
    List<T> read = new ArrayList<>(nodes.size());
    for (N node : nodes) {
      read.add(reader.apply(node));
    }
    return Collections.unmodifiableList(read);
  }
}
