package dev.cqlgate.cql;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.RecognitionException;
import org.antlr.runtime.Token;
import org.apache.cassandra.cql3.CQLFragmentParser;
import org.apache.cassandra.cql3.CQLStatement;
import org.apache.cassandra.cql3.CqlLexer;
import org.apache.cassandra.cql3.CqlParser;
import org.apache.cassandra.cql3.SingleColumnRelation;
import org.apache.cassandra.cql3.statements.BatchStatement;
import org.apache.cassandra.cql3.statements.QualifiedStatement;
import org.apache.cassandra.cql3.statements.SelectStatement;
import org.assertj.core.util.introspection.FieldSupport;

/** What Cassandra's own parser makes of a text. */
record CassandraParse(String text, CQLStatement.Raw statement) {
  /** Empty if Cassandra would report a syntax error. */
  static Optional<CassandraParse> of(String text) {
    try {
      return Optional.of(
          new CassandraParse(text, CQLFragmentParser.parseAnyUnhandled(CqlParser::query, text)));
    } catch (RecognitionException | RuntimeException | AssertionError refused) {
      return Optional.empty();
    }
  }

  /** Returns the name of the statement's class, such as {@code SelectStatement}. */
  String kind() {
    return statement.getClass().getNestHost().getSimpleName();
  }

  /** Returns each table of a SELECT or a write, once, as {@link QualifiedName} prints it. */
  List<String> tables() {
    List<?> statements =
        statement instanceof BatchStatement.Parsed
            ? field("parsedStatements", List.class)
            : List.of(statement);
    return statements.stream()
        .map(QualifiedStatement.class::cast)
        .map(each -> (each.isFullyQualified() ? each.keyspace() + "." : "") + each.name())
        .distinct()
        .toList();
  }

  /** Returns the name of each marker in turn, or {@code ?}. */
  List<String> markers() {
    List<?> names = field("bindVariables.variableNames", List.class);
    return names.stream().map(name -> Objects.toString(name, "?")).toList();
  }

  boolean restricts(String column) {
    return ((SelectStatement.RawStatement) statement)
        .whereClause.relations.stream()
            .anyMatch(
                relation ->
                    relation instanceof SingleColumnRelation single
                        && single.getEntity().toString().equals(column));
  }

  /** Returns the span of each string, with its content. */
  List<Term.Constant> strings() {
    List<Term.Constant> strings = new ArrayList<>();
    CqlLexer lexer = new CqlLexer(new ANTLRStringStream(text));
    for (Token token = lexer.nextToken(); token.getType() != Token.EOF; token = lexer.nextToken()) {
      if (token.getType() == CqlLexer.STRING_LITERAL && token instanceof CommonToken placed) {
        Span span = new Span(placed.getStartIndex(), placed.getStopIndex() + 1);
        strings.add(new Term.Constant(Term.Kind.STRING, token.getText(), span));
      }
    }
    return strings;
  }

  private <T> T field(String path, Class<T> type) {
    return FieldSupport.extraction().fieldValue(path, type, statement);
  }
}
