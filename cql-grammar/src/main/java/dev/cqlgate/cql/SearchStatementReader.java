package dev.cqlgate.cql;

import dev.cqlgate.cql.SearchStatement.Resource;
import dev.cqlgate.cql.generated.CqlLexer;
import dev.cqlgate.cql.generated.CqlParser.AddElementContext;
import dev.cqlgate.cql.generated.CqlParser.AddFieldContext;
import dev.cqlgate.cql.generated.CqlParser.AlterSearchIndexContext;
import dev.cqlgate.cql.generated.CqlParser.CreateClauseContext;
import dev.cqlgate.cql.generated.CqlParser.CreateSearchIndexContext;
import dev.cqlgate.cql.generated.CqlParser.DropFieldContext;
import dev.cqlgate.cql.generated.CqlParser.DropSearchIndexContext;
import dev.cqlgate.cql.generated.CqlParser.EditContext;
import dev.cqlgate.cql.generated.CqlParser.IndexedColumnContext;
import dev.cqlgate.cql.generated.CqlParser.ListSearchIndexesContext;
import dev.cqlgate.cql.generated.CqlParser.OptionMapContext;
import dev.cqlgate.cql.generated.CqlParser.PathContext;
import dev.cqlgate.cql.generated.CqlParser.QualifiedNameContext;
import dev.cqlgate.cql.generated.CqlParser.RebuildSearchIndexContext;
import dev.cqlgate.cql.generated.CqlParser.ReloadSearchIndexContext;
import dev.cqlgate.cql.generated.CqlParser.SearchStatementContext;
import dev.cqlgate.cql.generated.CqlParser.SetValueContext;
import dev.cqlgate.cql.generated.CqlParser.ShowSearchIndexContext;
import dev.cqlgate.cql.generated.CqlParser.StepContext;
import dev.cqlgate.cql.generated.CqlParser.TargetContext;
import dev.cqlgate.cql.generated.CqlParser.WithOptionsContext;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Converts a parse tree into a {@link SearchStatement}. */
final class SearchStatementReader {
  private final String text;
  private final Function<String, PathContext> pathParser;

  SearchStatementReader(String text, Function<String, PathContext> pathParser) {
    this.text = text;
    this.pathParser = pathParser;
  }

  SearchStatement read(SearchStatementContext node) {
    if (node instanceof ListSearchIndexesContext list) {
      return new SearchStatement.ListIndexes(
          Optional.ofNullable(list.qualifiedName()).map(ParseNodes::qualifiedName));
    }
    QualifiedName table =
        ParseNodes.qualifiedName(node.getRuleContext(QualifiedNameContext.class, 0));
    if (node instanceof CreateSearchIndexContext create) {
      return create(table, create);
    }
    if (node instanceof AlterSearchIndexContext alter) {
      return new SearchStatement.Alter(
          table, alter.SCHEMA() != null ? Resource.SCHEMA : Resource.CONFIG, edit(alter.edit()));
    }
    if (node instanceof RebuildSearchIndexContext rebuild) {
      return new SearchStatement.Rebuild(table, options(rebuild.withOptions()));
    }
    if (node instanceof DropSearchIndexContext drop) {
      return new SearchStatement.Drop(table, drop.ifExists() != null, options(drop.withOptions()));
    }
    if (node instanceof ShowSearchIndexContext show) {
      return new SearchStatement.Show(
          table,
          show.SCHEMA() != null ? Resource.SCHEMA : Resource.CONFIG,
          show.PENDING() != null,
          show.LIST() == null);
    }
    return node instanceof ReloadSearchIndexContext
        ? new SearchStatement.Reload(table)
        : new SearchStatement.Commit(table);
  }

  private SearchStatement create(QualifiedName table, CreateSearchIndexContext node) {
    Map<Integer, CreateClauseContext> clauses = new HashMap<>();
    for (CreateClauseContext clause : node.createClause()) {
      if (clauses.put(clause.start.getType(), clause) != null) {
        throw CqlSyntaxException.at(
            text, clause, clause.start.getText() + " is given twice; join the two into one clause");
      }
    }
    Function<Integer, Optional<CreateClauseContext>> clause =
        keyword -> Optional.ofNullable(clauses.get(keyword));
    return new SearchStatement.Create(
        table,
        node.ifNotExists() != null,
        clause
            .apply(CqlLexer.COLUMNS)
            .map(columns -> ParseNodes.each(columns.indexedColumn(), this::column))
            .orElse(List.of()),
        clause
            .apply(CqlLexer.PROFILES)
            .map(profiles -> ParseNodes.each(profiles.text(), ParseNodes::text))
            .orElse(List.of()),
        clause.apply(CqlLexer.CONFIG).map(config -> optionMap(config.optionMap())).orElse(Map.of()),
        clause
            .apply(CqlLexer.OPTIONS)
            .map(options -> optionMap(options.optionMap()))
            .orElse(Map.of()));
  }

  private SearchStatement.Column column(IndexedColumnContext node) {
    return new SearchStatement.Column(
        node.columnPath() == null ? List.of() : ParseNodes.names(node.columnPath().name()),
        node.optionMap() == null ? Map.of() : optionMap(node.optionMap()));
  }

  private ResourceEdit edit(EditContext node) {
    if (node instanceof AddFieldContext add) {
      return new ResourceEdit.AddField(
          ParseNodes.names(add.columnPath().name()), add.LOWERCASESTRING() != null);
    }
    if (node instanceof DropFieldContext drop) {
      return new ResourceEdit.DropField(
          drop.STRING() != null
              ? Quotes.strip(drop.STRING().getText())
              : String.join(".", ParseNodes.names(drop.columnPath().name())));
    }
    TargetContext target = node.getRuleContext(TargetContext.class, 0);
    PathContext path = target.path() != null ? target.path() : quotedPath(target);
    List<ResourceEdit.Step> steps = ParseNodes.each(path.step(), step -> step(step, target));
    Optional<String> attribute =
        Optional.<ParserRuleContext>ofNullable(path.word())
            .or(() -> Optional.ofNullable(path.name()))
            .map(ParseNodes::text);
    if (node instanceof SetValueContext set) {
      return new ResourceEdit.SetValue(steps, attribute, ParseNodes.text(set.text()));
    }
    if (node instanceof AddElementContext add) {
      if (attribute.isPresent()) {
        throw CqlSyntaxException.at(
            text,
            target,
            "ADD takes an element; to give it the attribute '"
                + attribute.get()
                + "', use SET path@"
                + attribute.get()
                + " = value");
      }
      return new ResourceEdit.AddElement(
          steps, Optional.ofNullable(add.STRING()).map(json -> Quotes.strip(json.getText())));
    }
    return new ResourceEdit.DropElement(steps, attribute);
  }

  private PathContext quotedPath(TargetContext target) {
    try {
      return pathParser.apply(ParseNodes.text(target));
    } catch (CqlSyntaxException inString) {
      throw CqlSyntaxException.at(
          text,
          target,
          "this string is not an element path like fields.field[@name='a']@indexed; in it, at "
              + inString.getMessage());
    }
  }

  private ResourceEdit.Step step(StepContext node, TargetContext target) {
    List<Map.Entry<String, String>> attributes =
        ParseNodes.each(
            node.attribute(),
            attribute ->
                Map.entry(ParseNodes.text(attribute.word()), ParseNodes.text(attribute.text())));
    return new ResourceEdit.Step(
        ParseNodes.text(node.word()), withDistinctKeys(attributes, target));
  }

  private Map<String, String> options(@Nullable WithOptionsContext node) {
    return node == null ? Map.of() : optionMap(node.optionMap());
  }

  private Map<String, String> optionMap(OptionMapContext node) {
    return withDistinctKeys(
        ParseNodes.each(
            node.option(),
            option -> Map.entry(ParseNodes.text(option.text(0)), ParseNodes.text(option.text(1)))),
        node);
  }

  private Map<String, String> withDistinctKeys(
      List<Map.Entry<String, String>> entries, ParserRuleContext place) {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Map<String, String> map = new LinkedHashMap<>();
    for (Map.Entry<String, String> entry : entries) {
      if (!seen.add(entry.getKey())) {
        throw CqlSyntaxException.at(
            text, place, "'" + entry.getKey() + "' is given twice; keep one of the two");
      }
      map.put(entry.getKey(), entry.getValue());
    }
    return Collections.unmodifiableMap(map);
  }
}
