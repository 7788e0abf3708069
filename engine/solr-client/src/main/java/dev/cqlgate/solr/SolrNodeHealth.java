package dev.cqlgate.solr;

import java.net.URI;
import java.util.Optional;

/**
 * The health of one Solr node as last seen.
 *
 * @param problem why the node does not serve; empty when it does
 */
public record SolrNodeHealth(URI url, Optional<String> problem) {
  public boolean up() {
    return problem.isEmpty();
  }
}
