package dev.cqlgate.solr;

import java.net.URI;
import java.util.Optional;

/**
 * What was last seen of one Solr node.
 *
 * @param problem why the node does not serve; empty when it does
 */
public record SolrNodeHealth(URI url, Optional<String> problem) {
  public boolean up() {
    return problem.isEmpty();
  }
}
