package dev.cqlgate.gateway.settings;

import java.util.Objects;

/** The version of this cqlgate. */
public final class Version {
  private Version() {}

  /** Reads the jar's manifest. Classes outside a jar give "unpackaged". */
  public static String current() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
