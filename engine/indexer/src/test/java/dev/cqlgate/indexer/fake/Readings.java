package dev.cqlgate.indexer.fake;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.schema.IndexDefaults;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.compile.IndexCompiler;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.schema.generate.IndexRequest;
import dev.cqlgate.schema.generate.ResourceGenerator;
import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** The table {@code shop.readings (sensor int, hour int, level int)}, keyed by the first two. */
public final class Readings {
  public static final TableId ID = new TableId("shop", "readings");
  public static final UUID TABLE_UUID = new UUID(0, 7);
  public static final String COLLECTION = "readings_1";
  public static final TableShape SHAPE =
      TableShape.of(
          ID,
          TABLE_UUID,
          List.of(
              new Column("sensor", DataTypes.INT, Column.Kind.PARTITION_KEY),
              new Column("hour", DataTypes.INT, Column.Kind.CLUSTERING),
              new Column("level", DataTypes.INT, Column.Kind.REGULAR)));
  public static final IndexSchema SCHEMA =
      IndexCompiler.compile(
              SHAPE,
              ResourceGenerator.generate(SHAPE, IndexRequest.PLAIN, IndexDefaults.STANDARD)
                  .resources(),
              TypeMapping.VERSION_2)
          .schema();

  static final DocumentMapper MAPPER = new DocumentMapper(SCHEMA);

  private Readings() {}

  public static RowKey key(int sensor, int hour) {
    return RowKey.of(List.of(cell(sensor)), List.of(cell(hour)));
  }

  public static Slice partition(int sensor) {
    return new Slice(RowKey.of(List.of(cell(sensor)), List.of()), ClusteringRange.ALL);
  }

  /** Returns the rows of a sensor from this hour on. */
  public static Slice range(int sensor, int firstHour) {
    ClusteringRange.Bound lower = new ClusteringRange.Bound(cell(firstHour), true);
    return new Slice(
        partition(sensor).prefix(), new ClusteringRange(Optional.of(lower), Optional.empty()));
  }

  /** Returns the index, with its first build if one is given. */
  public static SearchIndex index(Optional<UUID> build) {
    return new SearchIndex(
        SHAPE,
        new Generation(COLLECTION, true, SCHEMA, MAPPER, build),
        Optional.empty(),
        Optional.empty());
  }

  static ByteBuffer cell(int value) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(0, value);
  }
}
