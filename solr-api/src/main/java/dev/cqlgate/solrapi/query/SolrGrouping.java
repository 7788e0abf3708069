package dev.cqlgate.solrapi.query;

import dev.cqlgate.translator.request.SolrParameters;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;

/** Lets Solr group within the main request, which it can where one core has the whole index. */
final class SolrGrouping {
  private final GroupOptions options;

  SolrGrouping(GroupOptions options) {
    this.options = options;
  }

  /**
   * Whether the request is small whatever its hits are. Solr makes room for all that it may find.
   */
  boolean fits(int maxRows) {
    double groups = Math.max(1, options.page().end());
    return options.commands().size() * groups * hitsPerGroup() <= maxRows;
  }

  void addTo(SolrParameters request) {
    int skipped = options.skippedGroups();
    addCommands(request, options.commands())
        .add("start", skipped)
        .add("rows", options.page().end() - skipped)
        .add("group.limit", hitsPerGroup())
        .add("group.ngroups", options.counted());
  }

  /** Asks for no groups, but lets facets count by the first command. */
  void addForFacets(SolrParameters request) {
    addCommands(request, options.commands().subList(0, 1)).add("rows", 0);
  }

  List<GroupResult> read(NamedList<Object> solr) {
    List<GroupResult> results = new ArrayList<>();
    NamedList<?> grouped =
        solr.get("grouped") instanceof NamedList<?> all ? all : new NamedList<>();
    List<GroupOptions.Command> sent = inSolrOrder(options.commands());
    for (GroupOptions.Command command : options.commands()) {
      int position = sent.indexOf(command);
      // A partial reply may lack any of them.
      results.add(
          read(
              command,
              position < grouped.size()
                  ? (NamedList<?>) grouped.getVal(position)
                  : new NamedList<>()));
    }
    return results;
  }

  private GroupResult read(GroupOptions.Command command, NamedList<?> section) {
    List<HitGroup> groups = new ArrayList<>();
    if (command instanceof GroupOptions.ByQuery) {
      groups.add(group(section));
    } else if (section.get("groups") instanceof List<?> entries) {
      entries.forEach(entry -> groups.add(group((NamedList<?>) entry)));
    }
    return new GroupResult(
        command,
        section.get("matches") instanceof Number matches ? matches.longValue() : 0,
        Optional.ofNullable((Integer) section.get("ngroups")),
        groups);
  }

  private static HitGroup group(NamedList<?> entry) {
    return new HitGroup(
        entry.get("groupValue"),
        entry.get("doclist") instanceof SolrDocumentList hits ? hits : new SolrDocumentList());
  }

  private SolrParameters addCommands(SolrParameters request, List<GroupOptions.Command> commands) {
    for (GroupOptions.Command command : commands) {
      if (command instanceof GroupOptions.ByKey byKey) {
        request.add(parameterOf(command), byKey.key().field().orElse(byKey.key().function()));
      } else if (command instanceof GroupOptions.ByQuery byQuery) {
        request.add(parameterOf(command), byQuery.query());
      }
    }
    return request
        .add("group", true)
        .add("sort", options.sort())
        .add("group.sort", options.withinSort());
  }

  /** A function that is only a field has become one, and may so have overtaken other functions. */
  private static List<GroupOptions.Command> inSolrOrder(List<GroupOptions.Command> commands) {
    return commands.stream().sorted(Comparator.comparing(SolrGrouping::parameterOf)).toList();
  }

  private static String parameterOf(GroupOptions.Command command) {
    if (command instanceof GroupOptions.ByKey byKey) {
      return byKey.key().field().isPresent() ? "group.field" : "group.func";
    }
    return "group.query";
  }

  private long hitsPerGroup() {
    return Math.max(
        1, options.commands().stream().mapToLong(options::hitsPerGroup).max().orElse(1));
  }
}
