package dev.cqlgate.solrapi.component;

import java.util.Optional;

/** One of Solr's search components. It holds no state of a request. */
public interface Component {
  /** Whether a parameter is one of its own, even in a request that does not turn it on. */
  boolean accepts(String parameter);

  /**
   * Checks its parameters, and adds what it needs to the main request. It resolves every field and
   * rewrites every query through the context, so that masks and joins are noticed.
   *
   * @return empty if the request does not turn it on
   * @throws InvalidSearchException for a mistake in the request
   */
  Optional<ReplyPart> plan(SearchContext search);
}
