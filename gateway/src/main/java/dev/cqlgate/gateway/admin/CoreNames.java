package dev.cqlgate.gateway.admin;

import dev.cqlgate.session.RequestException;
import dev.cqlgate.types.TableId;

/** Converts a core name to its table. */
public final class CoreNames {
  private CoreNames() {}

  /** Parses DSE's {@code keyspace.table}, which is case-sensitive and needs no quotes. */
  public static TableId ofCore(String core) {
    try {
      return TableId.parse(core.replace("\"", ""));
    } catch (IllegalArgumentException e) {
      throw RequestException.invalid(String.valueOf(e.getMessage()));
    }
  }
}
