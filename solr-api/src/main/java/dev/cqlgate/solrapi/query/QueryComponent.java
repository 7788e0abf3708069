package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Finds the hits of a search, and gives their documents, in groups if it asks for that. */
public final class QueryComponent implements Component {
  private static final Set<String> PARAMETERS =
      Set.of("fq", "sort", "start", "rows", "fl", Cursor.PARAMETER);

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter)
        || MainQuery.accepts(parameter)
        || ExecutionOptions.accepts(parameter)
        || GroupOptions.accepts(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    return plan(search, () -> MainQuery.of(search));
  }

  /** Plans with a rewritten main query, which may still be replaced until its part prepares. */
  public Optional<ReplyPart> plan(SearchContext search, Supplier<String> mainQuery) {
    Parameters given = search.parameters();
    ExecutionOptions.apply(search);
    search.request().add("q", mainQuery.get());
    for (String filter : given.all("fq")) {
      if (!filter.isBlank() && Collapse.parametersOf(filter, search).isEmpty()) {
        search.translation().addFilter(filter);
      }
    }
    Optional<Collapse> collapse = Collapse.of(search);
    search.documents().addFieldsTo(search.request());
    if (!given.isOn("group")) {
      return Optional.of(new HitList(search, collapse));
    } else if (collapse.isPresent() || given.has(Cursor.PARAMETER)) {
      throw new InvalidSearchException(
          "group=true cannot be combined with %s. Remove one"
              .formatted(collapse.isPresent() ? "{!collapse}" : Cursor.PARAMETER));
    }
    return Optional.of(new GroupList(search, GroupOptions.of(search)));
  }
}
