package dev.cqlgate.catalog;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.util.Optional;
import java.util.UUID;

/**
 * All that is stored for one table.
 *
 * @param tableUuid Cassandra's id of the table, so that a later table of the same name inherits
 *     nothing
 * @param pending the files as last uploaded or edited
 * @param active empty if the table has files but no index: before CREATE, or after a DROP that kept
 *     them
 */
public record Definition(
    TableId table, UUID tableUuid, IndexResources pending, Optional<ActiveIndex> active) {

  public boolean belongsTo(TableShape shape) {
    return tableUuid.equals(shape.uuid());
  }

  public Definition withPending(IndexResources resources) {
    return new Definition(table, tableUuid, resources, active);
  }

  public Definition withActive(ActiveIndex index) {
    return new Definition(table, tableUuid, pending, Optional.of(index));
  }

  public Definition withoutActive() {
    return new Definition(table, tableUuid, pending, Optional.empty());
  }
}
