package dev.cqlgate.catalog;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.compile.CompiledIndex;
import dev.cqlgate.schema.compile.IndexCompiler;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;

/**
 * The user's files, and what they were compiled to for one collection.
 *
 * @param mapping the type mapping in force, whether the files name it or not
 * @param configSet the name of the compiled files in Solr
 * @param configDigest the digest of those compiled files
 * @param columnsDigest the digest of the indexed columns at that time: see {@link
 *     TableShapes#digest}
 */
public record Configuration(
    IndexResources resources,
    TypeMapping mapping,
    String configSet,
    String configDigest,
    String columnsDigest) {

  /** Throws a {@code SchemaException} if the table has changed so that the files no longer fit. */
  public CompiledIndex compile(TableShape table) {
    return IndexCompiler.compile(table, resources, mapping);
  }

  /**
   * Whether Solr still has the config set of release 0.1.0, which only a RELOAD or REBUILD
   * replaces.
   */
  public boolean predatesHandlers() {
    return !CompiledIndex.servesHandlers(configDigest);
  }

  /** Whether the index was out of use for a time, so that it needs a new collection. */
  public boolean missedWrites() {
    return columnsDigest.isEmpty();
  }

  public Configuration withMissedWrites() {
    return new Configuration(resources, mapping, configSet, configDigest, "");
  }
}
