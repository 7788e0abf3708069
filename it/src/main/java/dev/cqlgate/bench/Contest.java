package dev.cqlgate.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Ways to do one piece of work. They take turns, so that other load on the machine affects all
 * alike.
 */
final class Contest {
  /** The median round of each contender. The first is the baseline. */
  record Result(String work, double target, Map<String, Sample> medians) {
    double ratio(Sample sample) {
      return sample.perSecond() / medians.values().iterator().next().perSecond();
    }

    double gatewayRatio() {
      return ratio(Objects.requireNonNull(medians.get(GATEWAY)));
    }
  }

  static final String GATEWAY = "cqlgate";

  /** A round that beats its contender's best by more than this shows that it is still warming. */
  private static final double GAIN = 1.03;

  /** The compilers of four JVMs share the cores with the work, so rates rise in steps. */
  private static final int STEADY_TURNS = 4;

  private static final int MAX_WARM_UP_TURNS = 40;

  private final String work;
  private final double target;
  private final Map<String, Supplier<Sample>> contenders = new LinkedHashMap<>();

  Contest(String work, double target) {
    this.work = work;
    this.target = target;
  }

  Contest with(String name, Supplier<Sample> round) {
    contenders.put(name, round);
    return this;
  }

  Result run(int rounds) {
    warmUp();
    List<Map<String, Sample>> turns = new ArrayList<>();
    while (turns.size() < rounds) {
      turns.add(turn("round"));
    }
    Map<String, Sample> medians = new LinkedHashMap<>();
    for (String name : contenders.keySet()) {
      medians.put(name, Sample.median(turns.stream().map(turn -> turn.get(name)).toList()));
    }
    return new Result(work, target, medians);
  }

  private void warmUp() {
    Map<String, Double> best = new HashMap<>();
    int steadyTurns = 0;
    for (int turns = 0; steadyTurns < STEADY_TURNS && turns < MAX_WARM_UP_TURNS; turns++) {
      steadyTurns++;
      for (Map.Entry<String, Sample> round : turn("warm-up").entrySet()) {
        double rate = round.getValue().perSecond();
        if (rate > GAIN * best.getOrDefault(round.getKey(), 0.0)) {
          steadyTurns = 0;
        }
        best.merge(round.getKey(), rate, Math::max);
      }
    }
  }

  private Map<String, Sample> turn(String phase) {
    Map<String, Sample> samples = new LinkedHashMap<>();
    contenders.forEach((name, round) -> samples.put(name, round.get()));
    StringBuilder line = new StringBuilder(work + ", " + phase + ":");
    samples.values().forEach(sample -> line.append(" %,.0f".formatted(sample.perSecond())));
    System.err.println(line);
    return samples;
  }
}
