package dev.cqlgate.solrapi.request;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.DefaultConsistencyLevel;
import java.util.List;
import java.util.stream.Stream;

/** DSE's parameter {@code cl}. */
public final class ConsistencyParameter {
  public static final String NAME = "cl";

  private ConsistencyParameter() {}

  /** The level that a request names. By default it is QUORUM, so a get sees an earlier update. */
  public static ConsistencyLevel of(Parameters parameters) {
    String written = parameters.text(NAME).orElse("QUORUM");
    List<DefaultConsistencyLevel> levels =
        Stream.of(DefaultConsistencyLevel.values()).filter(level -> !level.isSerial()).toList();
    return levels.stream()
        .filter(level -> level.name().equalsIgnoreCase(written.strip()))
        .findFirst()
        .orElseThrow(() -> Parameters.wrongValue(NAME, "one of " + levels, written));
  }
}
