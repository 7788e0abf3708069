package dev.cqlgate.solrapi.highlight;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.lucene.LocalParameters;
import java.util.Optional;
import java.util.Set;

/**
 * Adds snippets of the hits' texts, with the matches marked. Solr highlights the texts that it
 * stores, and the gateway the others, from the rows.
 */
public final class HighlightComponent implements Component {
  private static final Set<String> PARAMETERS = Set.of("hl", "hl.fl", "hl.q", "hl.qparser");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter) || HighlightOptions.accepts(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    if (!given.isOn("hl") || search.request().get("q").isEmpty()) {
      return Optional.empty();
    }
    given
        .text("hl.q")
        .filter(query -> !query.isBlank())
        .ifPresent(
            query -> {
              String parser =
                  given.text("hl.qparser").or(() -> given.text("defType")).orElse("lucene");
              search
                  .request()
                  .add("hl.q", search.queries().query(LocalParameters.forParser(parser, query)));
            });
    return Optional.of(new Highlights(search, new HighlightOptions(given, search.scope()::warn)));
  }
}
