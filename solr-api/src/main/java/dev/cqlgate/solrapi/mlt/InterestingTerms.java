package dev.cqlgate.solrapi.mlt;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.mlt.TermChooser.Chosen;
import java.util.List;
import java.util.Locale;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** How a reply shows the terms that were chosen. */
public enum InterestingTerms {
  NONE,
  LIST,
  DETAILS;

  public static final String PARAMETER = "mlt.interestingTerms";

  public static InterestingTerms of(Parameters given) {
    String style = given.text(PARAMETER).orElse("none");
    return switch (style.toLowerCase(Locale.ROOT)) {
      case "none", "false" -> NONE;
      case "list" -> LIST;
      case "details" -> DETAILS;
      default -> throw Parameters.wrongValue(PARAMETER, "none, list or details", style);
    };
  }

  /** As Solr's handler shows them. */
  public Object ofHandler(List<Chosen> terms) {
    return this == DETAILS
        ? details(terms, new NamedList<>())
        : terms.stream().map(chosen -> chosen.term().text()).toList();
  }

  /** As Solr's component shows them for one hit. */
  Object ofComponent(List<Chosen> terms) {
    return this == DETAILS
        ? details(terms, new SimpleOrderedMap<>())
        : terms.stream().map(InterestingTerms::withField).toList();
  }

  private static NamedList<Float> details(List<Chosen> terms, NamedList<Float> boosts) {
    terms.forEach(chosen -> boosts.add(withField(chosen), chosen.boost()));
    return boosts;
  }

  private static String withField(Chosen chosen) {
    return chosen.term().field() + ":" + chosen.term().text();
  }
}
