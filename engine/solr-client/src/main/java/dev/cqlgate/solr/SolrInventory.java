package dev.cqlgate.solr;

import java.util.Map;
import java.util.Set;

/**
 * What a Solr cluster holds at one moment.
 *
 * @param collections the name of each collection's config set
 * @param aliases the collection behind each alias
 */
public record SolrInventory(
    Map<String, String> collections,
    Map<String, CollectionLayout> layouts,
    Map<String, String> aliases,
    Set<String> configSets,
    int liveNodes) {

  public SolrInventory {
    collections = Map.copyOf(collections);
    layouts = Map.copyOf(layouts);
    aliases = Map.copyOf(aliases);
    configSets = Set.copyOf(configSets);
  }
}
