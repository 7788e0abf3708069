package dev.cqlgate.solrapi.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * What one way of grouping has found.
 *
 * @param matches the hits of the search
 * @param count the number of all groups, if it was asked for
 * @param groups those that the page needs; one for a query
 */
record GroupResult(
    GroupOptions.Command command, long matches, Optional<Integer> count, List<HitGroup> groups) {

  /** The lists that the reply shows: one for each group, or one for all. */
  List<SolrDocumentList> lists(GroupOptions options) {
    if (!options.flat()) {
      return groups.stream().map(group -> group.slice(options.offset(), options.limit())).toList();
    }
    SolrDocumentList all = new SolrDocumentList();
    groups.forEach(group -> all.addAll(group.slice(0, options.hitsPerGroup(command))));
    all.setNumFound(
        command instanceof GroupOptions.ByQuery ? groups.get(0).hits().getNumFound() : matches);
    groups.stream()
        .map(group -> group.hits().getMaxScore())
        .filter(Objects::nonNull)
        .max(Comparator.naturalOrder())
        .ifPresent(all::setMaxScore);
    return List.of(new HitGroup(null, all).slice(options.page().start(), options.page().rows()));
  }

  /** Its entry in the section {@code grouped}, with the user's documents for its {@link #lists}. */
  NamedList<Object> section(GroupOptions options, List<SolrDocumentList> documents) {
    NamedList<Object> section = new SimpleOrderedMap<>();
    // SolrJ takes nothing but an Integer.
    section.add("matches", (int) Math.min(matches, Integer.MAX_VALUE));
    count.ifPresent(all -> section.add("ngroups", all));
    if (options.flat() || command instanceof GroupOptions.ByQuery) {
      section.add("doclist", documents.get(0));
      return section;
    }
    List<NamedList<Object>> entries = new ArrayList<>();
    for (HitGroup group : groups) {
      NamedList<Object> entry = new SimpleOrderedMap<>();
      entry.add("groupValue", group.value());
      entry.add("doclist", documents.get(entries.size()));
      entries.add(entry);
    }
    section.add("groups", entries);
    return section;
  }
}
