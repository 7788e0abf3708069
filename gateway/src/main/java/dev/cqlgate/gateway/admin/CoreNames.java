package dev.cqlgate.gateway.admin;

import dev.cqlgate.session.RequestException;
import dev.cqlgate.types.TableId;

/** Finds the table that the name of a core means. */
public final class CoreNames {
  private CoreNames() {}

  /** DSE's {@code keyspace.table}, in which letter case counts and quotes are not needed. */
  public static TableId ofCore(String core) {
    try {
      return TableId.parse(core.replace("\"", ""));
    } catch (IllegalArgumentException e) {
      throw RequestException.invalid(String.valueOf(e.getMessage()));
    }
  }
}
