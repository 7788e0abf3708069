package dev.cqlgate.cql;

import dev.cqlgate.cql.generated.CqlParser.BracedSelectorContext;
import dev.cqlgate.cql.generated.CqlParser.CallOrCastSelectorContext;
import dev.cqlgate.cql.generated.CqlParser.ColumnSelectorContext;
import dev.cqlgate.cql.generated.CqlParser.CountAllSelectorContext;
import dev.cqlgate.cql.generated.CqlParser.GroupSelectorContext;
import dev.cqlgate.cql.generated.CqlParser.HintedSelectorContext;
import dev.cqlgate.cql.generated.CqlParser.OrderingContext;
import dev.cqlgate.cql.generated.CqlParser.SelectContext;
import dev.cqlgate.cql.generated.CqlParser.SelectItemContext;
import dev.cqlgate.cql.generated.CqlParser.SelectorAtomContext;
import dev.cqlgate.cql.generated.CqlParser.SelectorContext;
import dev.cqlgate.cql.generated.CqlParser.SelectorListContext;
import dev.cqlgate.cql.generated.CqlParser.SelectorOperandContext;
import dev.cqlgate.cql.generated.CqlParser.SelectorSuffixContext;
import dev.cqlgate.cql.generated.CqlParser.SelectorsContext;
import dev.cqlgate.cql.generated.CqlParser.SimplyHintedSelectorContext;
import dev.cqlgate.cql.generated.CqlParser.ValueSelectorContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Converts a parse tree into a {@link Select}. */
final class SelectReader {
  private final String text;
  private final TermReader terms;
  private final RelationReader relations;

  SelectReader(String text, TermReader terms, RelationReader relations) {
    this.text = text;
    this.terms = terms;
    this.relations = relations;
  }

  Select read(SelectContext node) {
    return new Select(
        node.SELECT_JSON() != null,
        node.SELECT_DISTINCT() != null,
        ParseNodes.each(node.selectList().selectItem(), this::item),
        ParseNodes.span(node.selectList()),
        ParseNodes.qualifiedName(node.qualifiedName()),
        relations.read(node.where()),
        selectors(node.selectors()),
        ParseNodes.each(node.ordering(), this::ordering),
        Optional.ofNullable(node.perPartitionLimit).map(terms::integer),
        Optional.ofNullable(node.limit).map(terms::integer),
        node.ALLOW() != null);
  }

  private Select.Item item(SelectItemContext node) {
    return new Select.Item(
        selector(node.selector()),
        Optional.ofNullable(node.name()).map(ParseNodes::name),
        ParseNodes.span(node));
  }

  private Select.Ordering ordering(OrderingContext node) {
    String name = ParseNodes.name(node.name());
    if (node.call != null && !name.equals("score")) {
      throw CqlSyntaxException.at(text, node, "ORDER BY takes a column or score()");
    }
    return new Select.Ordering(
        name,
        node.DESC() != null,
        Optional.ofNullable(node.term()).map(terms::term),
        node.call != null);
  }

  private List<Selector> selectors(@Nullable SelectorsContext node) {
    return node == null ? List.of() : ParseNodes.each(node.selector(), this::selector);
  }

  private Selector selector(SelectorContext node) {
    List<Selector> operands = ParseNodes.each(node.selectorOperand(), this::operand);
    return operands.size() == 1
        ? operands.get(0)
        : new Selector.Compound(operands, ParseNodes.span(node));
  }

  private Selector operand(SelectorOperandContext node) {
    Selector base =
        node.selectorAtom() != null ? atom(node.selectorAtom()) : list(node.selectorList());
    if (node.getChildCount() == 1) {
      return base;
    }
    List<Selector> parts = new ArrayList<>(List.of(base));
    for (SelectorSuffixContext suffix : node.selectorSuffix()) {
      parts.addAll(ParseNodes.each(suffix.term(), subscript -> value(terms.term(subscript))));
    }
    return new Selector.Compound(List.copyOf(parts), ParseNodes.span(node));
  }

  private Selector list(SelectorListContext node) {
    return new Selector.Compound(selectors(node.selectors()), ParseNodes.span(node));
  }

  private Selector atom(SelectorAtomContext node) {
    Span span = ParseNodes.span(node);
    if (node instanceof ColumnSelectorContext column) {
      return new Selector.Column(ParseNodes.name(column.name()), span);
    }
    if (node instanceof CountAllSelectorContext count) {
      if (!count.start.getText().equalsIgnoreCase("count")) {
        throw CqlSyntaxException.at(text, node, "only count takes *; give this function a column");
      }
      return new Selector.CountAll(span);
    }
    if (node instanceof ValueSelectorContext value) {
      return value(
          value.marker() != null ? terms.marker(value.marker()) : terms.constant(node.start));
    }
    if (node instanceof CallOrCastSelectorContext call) {
      List<Selector> arguments = selectors(call.selectors());
      return call.typeName() != null
          ? new Selector.Compound(arguments, span)
          : new Selector.Call(ParseNodes.functionName(call.functionName()), arguments, span);
    }
    if (node instanceof HintedSelectorContext hinted) {
      return new Selector.Compound(
          List.of(
              hinted.selectorAtom() != null
                  ? atom(hinted.selectorAtom())
                  : list(hinted.selectorList())),
          span);
    }
    if (node instanceof SimplyHintedSelectorContext hinted) {
      return new Selector.Compound(List.of(atom(hinted.selectorAtom())), span);
    }
    if (node instanceof GroupSelectorContext group) {
      return new Selector.Compound(selectors(group.selectors()), span);
    }
    return new Selector.Compound(
        ParseNodes.each(((BracedSelectorContext) node).selector(), this::selector), span);
  }

  private static Selector value(Term term) {
    return new Selector.Value(term, term.span());
  }
}
