package dev.cqlgate.cql;

import dev.cqlgate.cql.generated.CqlLexer;
import dev.cqlgate.cql.generated.CqlParser.BetweenRelationContext;
import dev.cqlgate.cql.generated.CqlParser.CompareRelationContext;
import dev.cqlgate.cql.generated.CqlParser.CustomRelationContext;
import dev.cqlgate.cql.generated.CqlParser.EntryRelationContext;
import dev.cqlgate.cql.generated.CqlParser.InRelationContext;
import dev.cqlgate.cql.generated.CqlParser.MemberRelationContext;
import dev.cqlgate.cql.generated.CqlParser.NestedRelationContext;
import dev.cqlgate.cql.generated.CqlParser.NotNullRelationContext;
import dev.cqlgate.cql.generated.CqlParser.OperatorContext;
import dev.cqlgate.cql.generated.CqlParser.RelationContext;
import dev.cqlgate.cql.generated.CqlParser.SearchRelationContext;
import dev.cqlgate.cql.generated.CqlParser.TokenRelationContext;
import dev.cqlgate.cql.generated.CqlParser.TupleBetweenRelationContext;
import dev.cqlgate.cql.generated.CqlParser.TupleInRelationContext;
import dev.cqlgate.cql.generated.CqlParser.TupleRelationContext;
import dev.cqlgate.cql.generated.CqlParser.WhereContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Converts the parse tree of a WHERE clause into relations. */
final class RelationReader {
  private final String text;
  private final TermReader terms;

  RelationReader(String text, TermReader terms) {
    this.text = text;
    this.terms = terms;
  }

  List<Relation> read(@Nullable WhereContext where) {
    return where == null
        ? List.of()
        : where.relation().stream().flatMap(node -> relations(node).stream()).toList();
  }

  /** BETWEEN is read as its two comparisons. */
  private List<Relation> relations(RelationContext node) {
    Span span = ParseNodes.span(node);
    if (node instanceof BetweenRelationContext between) {
      String column = ParseNodes.name(between.name());
      return List.of(
          new Relation.Compare(
              column, Operator.GREATER_OR_EQUAL, terms.term(between.term(0)), span),
          new Relation.Compare(column, Operator.LESS_OR_EQUAL, terms.term(between.term(1)), span));
    }
    if (node instanceof TupleBetweenRelationContext between) {
      List<String> columns = ParseNodes.names(between.names().name());
      return List.of(
          new Relation.TupleCompare(
              columns, Operator.GREATER_OR_EQUAL, terms.term(between.term(0)), span),
          new Relation.TupleCompare(
              columns, Operator.LESS_OR_EQUAL, terms.term(between.term(1)), span));
    }
    return node instanceof NestedRelationContext nested
        ? relations(nested.relation())
        : List.of(relation(node));
  }

  private Relation relation(RelationContext node) {
    Span span = ParseNodes.span(node);
    if (node instanceof CompareRelationContext compare) {
      return new Relation.Compare(
          ParseNodes.name(compare.name()),
          operator(compare.operator()),
          terms.term(compare.term()),
          span);
    }
    if (node instanceof InRelationContext in) {
      String column = ParseNodes.name(in.name());
      return in.marker() != null
          ? new Relation.InMarker(column, terms.marker(in.marker()), span)
          : new Relation.In(column, terms.terms(in.terms()), span);
    }
    if (node instanceof NotNullRelationContext notNull) {
      return new Relation.IsNotNull(ParseNodes.name(notNull.name()), span);
    }
    if (node instanceof EntryRelationContext entry) {
      return new Relation.Entry(
          ParseNodes.name(entry.name()),
          terms.term(entry.key),
          operator(entry.operator()),
          terms.term(entry.value),
          span);
    }
    if (node instanceof MemberRelationContext member) {
      return new Relation.Member(
          ParseNodes.names(member.name()),
          operator(member.operator()),
          terms.term(member.term()),
          span);
    }
    if (node instanceof TokenRelationContext token) {
      return new Relation.Token(
          ParseNodes.names(token.names().name()),
          operator(token.operator()),
          terms.term(token.term()),
          span);
    }
    if (node instanceof TupleRelationContext tuple) {
      return new Relation.TupleCompare(
          ParseNodes.names(tuple.names().name()),
          operator(tuple.operator()),
          terms.term(tuple.term()),
          span);
    }
    if (node instanceof TupleInRelationContext in) {
      List<String> columns = ParseNodes.names(in.names().name());
      return in.marker() != null
          ? new Relation.TupleInMarker(columns, terms.marker(in.marker()), span)
          : new Relation.TupleIn(columns, terms.terms(in.terms()), span);
    }
    if (node instanceof CustomRelationContext custom) {
      return new Relation.CustomExpression(
          ParseNodes.qualifiedName(custom.qualifiedName()), terms.term(custom.term()), span);
    }
    SearchRelationContext search = (SearchRelationContext) node;
    return new Relation.Search(
        predicate(search),
        String.join(".", ParseNodes.names(search.columnPath().name())),
        ParseNodes.each(search.term(), terms::term),
        span);
  }

  private SearchPredicate predicate(SearchRelationContext node) {
    String name = node.start.getText();
    return SearchPredicate.named(name)
        .orElseThrow(
            () ->
                CqlSyntaxException.at(
                    text,
                    node,
                    "'"
                        + name
                        + "' is not a search predicate; use one of "
                        + Arrays.stream(SearchPredicate.values())
                            .map(SearchPredicate::cql)
                            .collect(Collectors.joining(", "))));
  }

  private static Operator operator(OperatorContext node) {
    return switch (node.stop.getType()) {
      case CqlLexer.EQUAL -> Operator.EQUAL;
      case CqlLexer.NOT_EQUAL -> Operator.NOT_EQUAL;
      case CqlLexer.LESS -> Operator.LESS;
      case CqlLexer.LESS_OR_EQUAL -> Operator.LESS_OR_EQUAL;
      case CqlLexer.GREATER -> Operator.GREATER;
      case CqlLexer.GREATER_OR_EQUAL -> Operator.GREATER_OR_EQUAL;
      case CqlLexer.LIKE -> Operator.LIKE;
      case CqlLexer.CONTAINS -> Operator.CONTAINS;
      default -> Operator.CONTAINS_KEY;
    };
  }
}
