package dev.cqlgate.indexer.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.fake.FakeSolr.Safeguard;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Set {@code -Dsimulation.schedules} to try more schedules. */
class SimulationTest {
  private static final int SCHEDULES = Integer.getInteger("simulation.schedules", 3000);

  @Test
  void documentsEndEqualToRowsInEverySchedule() {
    for (long seed = 0; seed < SCHEDULES; seed++) {
      Simulation.Result result = Simulation.run(seed, Set.of());

      assertThat(result.replicas()).as("seed %d", seed).containsOnly(result.rows());
    }
  }

  @Test
  void someScheduleLeavesADifferenceWithoutTheFence() {
    assertThat(firstInconsistentSeed(Safeguard.FENCE)).isPresent();
  }

  @Test
  void someScheduleLeavesADifferenceWithoutTheVersionCondition() {
    assertThat(firstInconsistentSeed(Safeguard.VERSION_CONDITION)).isPresent();
  }

  @Test
  void aSeedAlwaysGivesTheSameSchedule() {
    for (long seed = 0; seed < 50; seed++) {
      assertThat(Simulation.run(seed, Set.of())).isEqualTo(Simulation.run(seed, Set.of()));
    }
  }

  private static OptionalLong firstInconsistentSeed(Safeguard disabled) {
    return LongStream.range(0, SCHEDULES)
        .filter(seed -> !Simulation.run(seed, Set.of(disabled)).isConsistent())
        .findFirst();
  }
}
