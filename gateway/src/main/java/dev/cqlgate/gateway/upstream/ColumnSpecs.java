package dev.cqlgate.gateway.upstream;

import com.datastax.oss.driver.api.core.detach.AttachmentPoint;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.internal.core.type.DataTypeHelper;
import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import com.datastax.oss.protocol.internal.response.result.RawType;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.types.TableId;
import java.util.ArrayList;
import java.util.List;

/** Converts between the protocol's column metadata and that of the services. */
public final class ColumnSpecs {
  /** Keeps Cassandra's own description. A type's spelling depends on the protocol version. */
  private record Described(ColumnSpec spec) implements ColumnDefinition {
    @Override
    public TableId table() {
      return new TableId(spec.ksName, spec.tableName);
    }

    @Override
    public String name() {
      return spec.name;
    }

    @Override
    public DataType type() {
      return DataTypeHelper.fromProtocolSpec(spec.type, AttachmentPoint.NONE);
    }

    @Override
    public ColumnDefinition renamed(String newName) {
      return new Described(
          new ColumnSpec(spec.ksName, spec.tableName, newName, spec.index, spec.type));
    }
  }

  private ColumnSpecs() {}

  public static List<ColumnSpec> of(List<ColumnDefinition> columns) {
    List<ColumnSpec> specs = new ArrayList<>(columns.size());
    for (ColumnDefinition column : columns) {
      specs.add(
          column instanceof Described described
              ? described.spec
              : new ColumnSpec(
                  column.table().keyspace(),
                  column.table().name(),
                  column.name(),
                  specs.size(),
                  RawType.PRIMITIVES.get(column.type().getProtocolCode())));
    }
    return specs;
  }

  static List<ColumnDefinition> toDefinitions(List<ColumnSpec> specs) {
    List<ColumnDefinition> columns = new ArrayList<>(specs.size());
    for (ColumnSpec spec : specs) {
      columns.add(new Described(spec));
    }
    return columns;
  }
}
