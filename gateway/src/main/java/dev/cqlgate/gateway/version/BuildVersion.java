package dev.cqlgate.gateway.version;

import java.util.Objects;

/** The version of this cqlgate. */
public final class BuildVersion {
  private BuildVersion() {}

  /** Reads the jar's manifest. Classes outside a jar give "unpackaged". */
  public static String current() {
    return Objects.requireNonNullElse(
        BuildVersion.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
