package dev.cqlgate.cql;

import dev.cqlgate.cql.generated.CqlLexer;
import dev.cqlgate.cql.generated.CqlParser.AtomContext;
import dev.cqlgate.cql.generated.CqlParser.CallOrCastAtomContext;
import dev.cqlgate.cql.generated.CqlParser.ConstantAtomContext;
import dev.cqlgate.cql.generated.CqlParser.GenericTypeContext;
import dev.cqlgate.cql.generated.CqlParser.HintedAtomContext;
import dev.cqlgate.cql.generated.CqlParser.IntegerContext;
import dev.cqlgate.cql.generated.CqlParser.ListAtomContext;
import dev.cqlgate.cql.generated.CqlParser.MarkerAtomContext;
import dev.cqlgate.cql.generated.CqlParser.MarkerContext;
import dev.cqlgate.cql.generated.CqlParser.SetOrMapAtomContext;
import dev.cqlgate.cql.generated.CqlParser.TermContext;
import dev.cqlgate.cql.generated.CqlParser.TermsContext;
import dev.cqlgate.cql.generated.CqlParser.TupleAtomContext;
import dev.cqlgate.cql.generated.CqlParser.TypeNameContext;
import dev.cqlgate.cql.generated.CqlParser.UserTypeAtomContext;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Converts the parse trees of one statement's terms and types. */
final class TermReader {
  private static final Set<String> NATIVE_TYPES =
      Set.of(
          "ascii",
          "bigint",
          "blob",
          "boolean",
          "counter",
          "date",
          "decimal",
          "double",
          "duration",
          "float",
          "inet",
          "int",
          "smallint",
          "text",
          "time",
          "timestamp",
          "timeuuid",
          "tinyint",
          "uuid",
          "varchar",
          "varint");

  private final String text;
  private final IdentityHashMap<MarkerContext, Term.Marker> markersByNode;
  private final List<Term.Marker> markers = new ArrayList<>();

  TermReader(String text, List<MarkerContext> markerNodes) {
    this.text = text;
    this.markersByNode = new IdentityHashMap<>(markerNodes.size());
    for (MarkerContext node : markerNodes) {
      Term.Marker marker =
          new Term.Marker(
              markers.size(),
              Optional.ofNullable(node.name()).map(ParseNodes::name),
              ParseNodes.span(node));
      markers.add(marker);
      markersByNode.put(node, marker);
    }
  }

  List<Term.Marker> markers() {
    return List.copyOf(markers);
  }

  Term.Marker marker(MarkerContext node) {
    return Objects.requireNonNull(markersByNode.get(node));
  }

  List<Term> terms(@Nullable TermsContext node) {
    return node == null ? List.of() : ParseNodes.each(node.term(), this::term);
  }

  Term term(TermContext node) {
    return node.getChildCount() == 1
        ? atom(node.atom(0))
        : new Term.Arithmetic(ParseNodes.each(node.atom(), this::atom), ParseNodes.span(node));
  }

  Term integer(IntegerContext node) {
    return node.marker() != null ? marker(node.marker()) : constant(node.start);
  }

  Term constant(Token token) {
    Span span = ParseNodes.span(token);
    String written = span.in(text);
    return switch (token.getType()) {
      case CqlLexer.STRING -> new Term.Constant(Term.Kind.STRING, Quotes.strip(written), span);
      case CqlLexer.INTEGER -> new Term.Constant(Term.Kind.INTEGER, written, span);
      case CqlLexer.FLOAT -> new Term.Constant(Term.Kind.FLOAT, written, span);
      case CqlLexer.BOOLEAN -> new Term.Constant(Term.Kind.BOOLEAN, written, span);
      case CqlLexer.DURATION -> new Term.Constant(Term.Kind.DURATION, written, span);
      case CqlLexer.UUID -> new Term.Constant(Term.Kind.UUID, written, span);
      case CqlLexer.HEX -> new Term.Constant(Term.Kind.HEX, written, span);
      default -> new Term.Null(span);
    };
  }

  TypeName type(TypeNameContext node) {
    if (node.STRING() != null) {
      QualifiedName className =
          new QualifiedName(Optional.empty(), ParseNodes.text(node), ParseNodes.span(node));
      return new TypeName(TypeName.Kind.CUSTOM, className, List.of(), OptionalInt.empty());
    }
    if (node.qualifiedName() != null) {
      QualifiedName name = ParseNodes.qualifiedName(node.qualifiedName());
      boolean isNative = NATIVE_TYPES.contains(name.span().in(text).toLowerCase(Locale.ROOT));
      return new TypeName(
          isNative ? TypeName.Kind.BUILT_IN : TypeName.Kind.USER_DEFINED,
          name,
          List.of(),
          OptionalInt.empty());
    }
    GenericTypeContext generic = node.genericType();
    QualifiedName name =
        new QualifiedName(
            Optional.empty(),
            Quotes.internalName(generic.start.getText()),
            ParseNodes.span(generic.start));
    OptionalInt dimensions =
        generic.INTEGER() == null
            ? OptionalInt.empty()
            : OptionalInt.of(dimensions(generic.INTEGER().getSymbol()));
    return new TypeName(
        TypeName.Kind.BUILT_IN, name, ParseNodes.each(generic.typeName(), this::type), dimensions);
  }

  private int dimensions(Token number) {
    try {
      return Integer.parseInt(number.getText());
    } catch (NumberFormatException tooLarge) {
      throw CqlSyntaxException.at(
          text, number.getStartIndex(), "the size of a vector must fit an int");
    }
  }

  private Term atom(AtomContext node) {
    if (node instanceof ConstantAtomContext) {
      return constant(node.start);
    }
    if (node instanceof MarkerAtomContext marker) {
      return marker(marker.marker());
    }
    Span span = ParseNodes.span(node);
    if (node instanceof ListAtomContext list) {
      return new Term.ListLiteral(terms(list.terms()), span);
    }
    if (node instanceof TupleAtomContext tuple) {
      return new Term.TupleLiteral(terms(tuple.terms()), span);
    }
    if (node instanceof UserTypeAtomContext value) {
      return new Term.UserTypeLiteral(
          ParseNodes.names(value.name()), ParseNodes.each(value.term(), this::term), span);
    }
    if (node instanceof SetOrMapAtomContext braces) {
      List<Term> children = ParseNodes.each(braces.term(), this::term);
      return braces.map == null
          ? new Term.SetLiteral(children, span)
          : new Term.MapLiteral(children, span);
    }
    if (node instanceof HintedAtomContext hinted) {
      return new Term.Hinted(type(hinted.typeName()), atom(hinted.atom()), span);
    }
    return callOrCast((CallOrCastAtomContext) node, span);
  }

  private Term callOrCast(CallOrCastAtomContext node, Span span) {
    QualifiedName function = ParseNodes.functionName(node.functionName());
    List<Term> arguments = terms(node.terms());
    if (node.typeName() == null) {
      return new Term.Call(function, arguments, span);
    }
    if (!function.isUnqualified("cast") || arguments.size() != 1) {
      throw CqlSyntaxException.at(
          text,
          node.AS().getSymbol().getStartIndex(),
          "unexpected AS; a cast reads CAST(value AS type)");
    }
    return new Term.Cast(arguments.get(0), type(node.typeName()), span);
  }
}
