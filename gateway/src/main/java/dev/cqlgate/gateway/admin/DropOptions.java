package dev.cqlgate.gateway.admin;

import dev.cqlgate.catalog.lifecycle.Lifecycle;
import dev.cqlgate.types.TableId;
import java.util.List;

/** The options of DROP SEARCH INDEX and of dsetool unload_core. */
public record DropOptions(boolean deleteResources, boolean deleteDataDir) {

  public static DropOptions of(NamedOptions options, boolean deleteResourcesByDefault) {
    return new DropOptions(
        options.flag("deleteResources", deleteResourcesByDefault),
        options.flag("deleteDataDir", true));
  }

  /** Drops the index, and returns the warnings. It blocks. */
  public List<String> apply(Lifecycle lifecycle, TableId table, boolean ifExists) {
    lifecycle.drop(table, ifExists, !deleteResources);
    return deleteDataDir
        ? List.of()
        : List.of(
            "deleteDataDir=false has no effect: Solr's data would miss every later write, so it is"
                + " deleted. Ask for a reindex when you create the index again.");
  }
}
