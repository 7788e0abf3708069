package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The parameters of {@code group=true}, checked and rewritten.
 *
 * @param commands in Solr's order: fields, functions, queries
 * @param withinSort the order within a group
 * @param limit the most documents of a group
 * @param flat whether the groups become one list, to which the page applies
 * @param main whether that list is the reply's {@code response}
 */
record GroupOptions(
    List<Command> commands,
    String sort,
    String withinSort,
    Paging page,
    int offset,
    int limit,
    boolean flat,
    boolean main,
    boolean counted) {
  static final String TRUNCATE = "group.truncate";
  static final String FACET = "group.facet";
  private static final int MAX_COMMANDS = 100;
  private static final Set<String> PARAMETERS =
      Set.of(
          "group",
          "group.field",
          "group.func",
          "group.query",
          "group.sort",
          "group.limit",
          "group.offset",
          "group.format",
          "group.main",
          "group.ngroups",
          "group.cache.percent",
          TRUNCATE,
          FACET);

  /** One way to group, under the name that the user wrote. */
  sealed interface Command {
    String label();
  }

  /** A group for each value of a field or a function. */
  record ByKey(String label, GroupKey key) implements Command {}

  /** One group, of the hits that match a rewritten query. */
  record ByQuery(String label, String query) implements Command {}

  static boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  static GroupOptions of(SearchContext search) {
    Parameters given = search.parameters();
    String format = given.text("group.format").orElse("grouped");
    if (!format.equals("grouped") && !format.equals("simple")) {
      throw Parameters.wrongValue("group.format", "grouped or simple", format);
    }
    // Validated and then ignored: it only makes Solr hold more.
    given.integer("group.cache.percent", 0);
    boolean main = given.isOn("group.main");
    boolean flat = main || format.equals("simple");
    List<Command> commands = commands(search);
    String sort = SortOrder.of(search);
    int limit = given.integer("group.limit", -1).orElse(1);
    return new GroupOptions(
        main ? commands.subList(0, 1) : commands,
        sort,
        SortOrder.of(search, given.text("group.sort")).orElse(sort),
        Paging.of(given),
        flat ? 0 : given.integer("group.offset", 0).orElse(0),
        limit < 0 ? Integer.MAX_VALUE : limit,
        flat,
        main,
        given.isOn("group.ngroups") && !main);
  }

  private static List<Command> commands(SearchContext search) {
    Parameters given = search.parameters();
    int count =
        Stream.of("group.field", "group.func", "group.query")
            .mapToInt(name -> given.all(name).size())
            .sum();
    if (count == 0 || count > MAX_COMMANDS) {
      throw new InvalidSearchException(
          "group=true needs from 1 to %s of group.field, group.func and group.query"
              .formatted(MAX_COMMANDS));
    }
    List<Command> commands = new ArrayList<>();
    for (String field : given.all("group.field")) {
      commands.add(new ByKey(field, GroupKey.ofField(search, field)));
    }
    for (String function : given.all("group.func")) {
      commands.add(new ByKey(function, GroupKey.ofFunction(search, function)));
    }
    for (String query : given.all("group.query")) {
      commands.add(new ByQuery(query, search.queries().query(query)));
    }
    return commands;
  }

  /** How many groups come before the first that is needed. */
  int skippedGroups() {
    return flat ? 0 : page.start();
  }

  /** How many of the first hits of each group are needed. */
  long hitsPerGroup(Command command) {
    if (flat) {
      return command instanceof ByQuery ? page.end() : Math.min(Math.max(1, limit), page.end());
    }
    return (long) offset + limit;
  }
}
