package dev.cqlgate.solrapi.mlt;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.DocumentReader;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.terms.RowCounter;
import dev.cqlgate.translator.mlt.TermChooser.Chosen;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Lists, for each hit, the rows that are most like it. As in Solr, no filter applies to those. */
public final class MoreLikeThisComponent implements Component {
  private static final Set<String> PARAMETERS =
      Set.of("mlt", "mlt.count", InterestingTerms.PARAMETER);

  /** Each seed costs a search. */
  private static final int MAX_SEEDS = 200;

  /** The parameters of the main request that its {@code fl} may need. */
  private static final Pattern FOR_FIELD_LIST = Pattern.compile("fl|r\\d+|df|q\\.op|sow|TZ");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter)
        || Likeness.accepts(parameter)
        || Seed.MATCH_PARAMETERS.contains(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    if (!given.isOn("mlt")) {
      return Optional.empty();
    }
    Likeness likeness = new Likeness(given, search);
    likeness.columns().forEach(search.documents()::alsoRead);
    // A join in fl must hold for the similar rows too.
    search.lookBeyondConditions();
    int count = given.integer("mlt.count", 0).orElse(5);
    return Optional.of(new SimilarRows(search, likeness, count, InterestingTerms.of(given)));
  }

  private record SimilarRows(
      SearchContext search, Likeness likeness, int count, InterestingTerms style)
      implements ReplyPart {
    @Override
    public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
      DocumentReader documents = search.documents();
      List<String> seeds =
          search.hits().stream()
              .map(Hit::idOf)
              .distinct()
              .filter(id -> documents.row(id).isPresent())
              .toList();
      int maxRows = search.scope().limits().pageRows();
      if (seeds.size() > MAX_SEEDS || (long) seeds.size() * count > maxRows) {
        throw new InvalidSearchException(
            "mlt=true serves at most %s hits, and %s similar rows in all. Lower rows or mlt.count"
                .formatted(MAX_SEEDS, maxRows));
      }
      return likeness
          .ofRows(seeds.stream().map(id -> documents.row(id).orElseThrow()).toList())
          .thenCompose(terms -> write(seeds, terms, reply));
    }

    private CompletableFuture<Void> write(
        List<String> seeds, List<List<Chosen>> terms, NamedList<Object> reply) {
      DocumentReader documents = search.documents();
      return Futures.inTurn(
              IntStream.range(0, seeds.size()).boxed().toList(),
              i -> find(likeness.query(terms.get(i), Optional.of(seeds.get(i)))))
          .thenCompose(
              hits ->
                  documents
                      .load(hits.stream().flatMap(List::stream).toList())
                      .thenApply(loaded -> hits))
          .thenAccept(
              hits -> {
                NamedList<Object> interesting = new SimpleOrderedMap<>();
                NamedList<Object> similar = new SimpleOrderedMap<>();
                for (int i = 0; i < seeds.size(); i++) {
                  String key = documents.key(seeds.get(i)).orElseThrow();
                  interesting.add(key, style.ofComponent(terms.get(i)));
                  similar.add(key, documents.convert(hits.get(i)));
                }
                if (style != InterestingTerms.NONE) {
                  reply.add("interestingTerms", interesting);
                }
                reply.add("moreLikeThis", similar);
              });
    }

    private CompletableFuture<SolrDocumentList> find(String query) {
      SolrParameters request = new RowCounter(search).allRows().remove("q").remove("rows");
      search
          .request()
          .asMap()
          .forEach(
              (name, values) -> {
                if (FOR_FIELD_LIST.matcher(name).matches()) {
                  request.addOnce(name, values);
                }
              });
      search.documents().addFieldsTo(request);
      return search
          .send(SolrHandlers.SELECT, request.add("q", query).add("rows", count))
          .thenApply(SearchContext::hitsOf);
    }
  }
}
