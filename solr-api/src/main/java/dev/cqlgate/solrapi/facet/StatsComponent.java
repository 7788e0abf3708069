package dev.cqlgate.solrapi.facet;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.facet.FacetCost;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.solr.common.util.NamedList;

/** Solr's statistics of fields and functions: {@code stats.field}. */
public final class StatsComponent implements Component {
  private static final Pattern PARAMETERS =
      Pattern.compile("stats|stats\\.field|(f\\..+\\.)?stats\\.(facet|calcdistinct)");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.matcher(parameter).matches();
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    if (!search.parameters().isOn(StatsField.STATS)) {
      return Optional.empty();
    }
    List<StatsField> fields = StatsField.allOf(search);
    checkFieldNames(search, fields);
    search.request().add(StatsField.STATS, true);
    fields.forEach(field -> field.addTo(search));
    FacetCost cost =
        new FacetCost(
            fields.stream().flatMap(field -> field.shapes().stream()).toList(),
            fields.stream()
                .flatMap(field -> field.excludedTags().stream())
                .collect(Collectors.toSet()));
    if (!cost.excludedTags().isEmpty()) {
      search.lookBeyondHits();
    }
    return Optional.of(new Part(search, fields, cost));
  }

  /** Refuses a parameter {@code f.NAME.stats.*} whose name is neither a field nor a label. */
  private void checkFieldNames(SearchContext search, List<StatsField> fields) {
    Set<String> labels = fields.stream().map(StatsField::label).collect(Collectors.toSet());
    search.parameters().names().stream()
        .filter(parameter -> parameter.startsWith("f.") && accepts(parameter))
        .map(parameter -> parameter.substring(2, parameter.lastIndexOf(".stats.")))
        .filter(name -> !labels.contains(name) && search.fields().find(name).isEmpty())
        .forEach(search.fields()::declared);
  }

  private record Part(SearchContext search, List<StatsField> fields, FacetCost cost)
      implements ReplyPart {

    @Override
    public CompletableFuture<Void> prepare() {
      return Admission.await(search, cost);
    }

    @Override
    public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
      Object stats = solr.get(StatsField.STATS);
      if (stats != null) {
        reply.add(StatsField.STATS, StatsField.inUserTerms(fields, Sections.of(stats)));
      }
      return CompletableFuture.allOf();
    }
  }
}
