package dev.cqlgate.solrapi.component;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.translator.request.InvalidSearchException;

/** Refuses what the config set of an index from release 0.1.0 cannot serve. */
public final class ConfigVersion {

  private ConfigVersion() {}

  /**
   * Throws if the index has not been reloaded since that release.
   *
   * @param feature starts the sentence of the error
   */
  public static void requireCurrent(SearchIndex index, String feature) {
    if (index.serving().predatesHandlers()) {
      throw new InvalidSearchException(
          ("%s needs a newer configuration than the search index on %s was made with. Once every"
                  + " gateway is upgraded, run RELOAD SEARCH INDEX ON %s")
              .formatted(feature, index.table(), index.table().asCql()));
    }
  }
}
