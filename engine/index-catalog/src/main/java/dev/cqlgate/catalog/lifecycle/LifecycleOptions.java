package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.schema.IndexDefaults;
import java.time.Duration;

/**
 * How new collections are laid out, and how existing ones are maintained.
 *
 * @param checkInterval how often Solr and the tables are compared with the definitions
 * @param leftoverGrace how long another gateway's statement may take before what it has made in
 *     Solr counts as left over from a crash
 */
public record LifecycleOptions(
    IndexDefaults defaults,
    int shards,
    int replicas,
    Duration checkInterval,
    Duration leftoverGrace) {}
