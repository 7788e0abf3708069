package dev.cqlgate.catalog;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TypeMapping;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** An index in the middle of a rebuild: what {@code definition-1.json} holds. */
final class SampleDefinition {
  static final TableId TABLE = new TableId("shop", "pets");
  static final UUID BUILD = UUID.fromString("11111111-2222-4333-8444-555555555555");

  static final StoredGeneration SERVING =
      new StoredGeneration(
          "pets_a",
          true,
          new Configuration(files("old"), TypeMapping.of(1), "pets_b", "config-b", "columns-b"),
          Set.of("kg"),
          Optional.empty(),
          Optional.of("field name has changed"));

  static final StoredGeneration FILLING =
      new StoredGeneration(
          "pets_c",
          false,
          new Configuration(files("new"), TypeMapping.of(2), "pets_c", "config-c", "columns-c"),
          Set.of(),
          Optional.of(BUILD),
          Optional.empty());

  static final ActiveIndex INDEX =
      new ActiveIndex(SERVING, Optional.of(FILLING), 1_700_000_000_000L, Set.of("pets_name_index"));

  static final Definition DEFINITION =
      new Definition(
          TABLE,
          UUID.fromString("0f1e2d3c-4b5a-4978-8695-a4b3c2d1e0f9"),
          files("new"),
          Optional.of(INDEX));

  private SampleDefinition() {}

  private static IndexResources files(String schemaName) {
    return IndexResources.EMPTY
        .with(IndexResources.SCHEMA, "<schema name=\"" + schemaName + "\"/>")
        .with(IndexResources.CONFIG, "<config/>");
  }
}
