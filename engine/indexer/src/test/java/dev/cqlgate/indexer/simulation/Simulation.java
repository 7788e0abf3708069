package dev.cqlgate.indexer.simulation;

import dev.cqlgate.catalog.InMemoryCatalog;
import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.indexer.fake.FakeSolr;
import dev.cqlgate.indexer.fake.FakeSolr.Safeguard;
import dev.cqlgate.indexer.fake.FakeTable;
import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.indexer.queue.Mark;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;

/**
 * One seeded schedule of writes, scans and Solr faults on a few rows, through several gateways. The
 * rows and their values are few, so that writers collide and old values come back.
 *
 * <p>A later write to a row would repair what a race has left. So a schedule has several short
 * rounds, and documents are compared with rows after each.
 */
final class Simulation {
  private static final int SENSORS = 2;
  private static final int HOURS = 2;
  private static final int LEVELS = 3;
  private static final int ROUNDS = 3;
  private static final int BULK_LOAD_ROWS = 100;

  /** Most races need an actor to stall with an old read while another processes a whole batch. */
  private static final double STALL_AFTER_READ = 0.45;

  private static final double STALL_IN_SOLR = 0.06;

  private final Random random;
  private final ManualClock clock = new ManualClock();
  private final Interleaver interleaver;
  private final FakeTable table;
  private final FakeSolr solr;
  private final List<SimulatedGateway> gateways = new ArrayList<>();

  private final boolean withBulkLoad;

  /** The number of steps over which the events of the current round are spread. */
  private int horizon;

  private boolean roundHasScan;

  /** The row that most writes of the current round go to. */
  private RowKey hotKey;

  /** The last round of a schedule: the rows, and the documents of each replica, as hashes by id. */
  record Result(Map<String, Long> rows, List<Map<String, Long>> replicas, long steps) {
    boolean isConsistent() {
      return replicas.stream().allMatch(rows::equals);
    }
  }

  private Simulation(long seed, Set<Safeguard> disabled) {
    // Random's first values barely differ between neighbouring seeds.
    random = new Random(new SplittableRandom(seed).nextLong());
    interleaver = new Interleaver(random, clock);
    table = new FakeTable(() -> interleaver.pause(STALL_AFTER_READ));
    solr = new FakeSolr(disabled, random, () -> interleaver.pause(STALL_IN_SOLR), clock);
    boolean building = random.nextBoolean();
    withBulkLoad = random.nextInt(50) == 0;
    InMemoryCatalog catalog = new InMemoryCatalog();
    catalog.replaceAll(Readings.index(building ? Optional.of(new UUID(0, 1)) : Optional.empty()));
    int maxFetchRows = withBulkLoad || random.nextBoolean() ? 1000 : 2;
    for (int count = 2 + random.nextInt(2); count > 0; count--) {
      gateways.add(
          new SimulatedGateway(interleaver, table, solr, catalog, maxFetchRows, random, clock));
    }
  }

  static Result run(long seed, Set<Safeguard> disabled) {
    return new Simulation(seed, disabled).run();
  }

  private Result run() {
    if (withBulkLoad) {
      bulkLoad();
    }
    Result result = runRound();
    for (int round = 1; round < ROUNDS && result.isConsistent(); round++) {
      result = runRound();
    }
    return result;
  }

  private Result runRound() {
    horizon = 10 + random.nextInt(50);
    hotKey = anyKey();
    roundHasScan = random.nextInt(4) == 0;
    if (roundHasScan) {
      // These writes have no marks, like those from before the index existed.
      repeat(3, () -> table.put(anyKey(), random.nextInt(LEVELS)));
      schedule(1 + random.nextInt(2), () -> anyGateway().startScan());
    }
    schedule(2 + random.nextInt(3), this::write);
    schedule(random.nextInt(3), () -> solr.shard().commit());
    if (random.nextInt(3) == 0) {
      schedule(1 + random.nextInt(2), this::loseReply);
    }
    if (random.nextInt(4) == 0) {
      schedule(1 + random.nextInt(3), this::stopReplica);
    }
    do {
      interleaver.runAll();
    } while (startLastRereads());
    solr.shard().commit();
    return new Result(
        table.expectedDocuments(), solr.shard().searchableDocuments(), interleaver.steps());
  }

  /** Makes the first gateway assume, for its next batch, that no row has a document yet. */
  private void bulkLoad() {
    List<Mark> marks = new ArrayList<>();
    for (int hour = 0; hour < BULK_LOAD_ROWS; hour++) {
      table.put(Readings.key(SENSORS, hour), 0);
      marks.add(Mark.of(Readings.key(SENSORS, hour), clock.millis()));
    }
    gateways.get(0).writeEnded(marks);
    interleaver.runAll();
  }

  /** Applies a statement, or a batch of a few. Its gateway gets the reply a little later. */
  private void write() {
    List<Mark> marks = new ArrayList<>();
    repeat(random.nextInt(6) == 0 ? 3 : 1, () -> marks.add(applyStatement()));
    interleaver.within(5, () -> anyGateway().writeEnded(marks));
  }

  private Mark applyStatement() {
    int kind = random.nextInt(10);
    if (kind < 2) {
      int sensor = random.nextInt(SENSORS);
      Slice slice =
          kind == 0 ? Readings.partition(sensor) : Readings.range(sensor, random.nextInt(HOURS));
      table.delete(slice);
      return Mark.ofSlice(slice, clock.millis());
    }
    RowKey key = random.nextInt(4) == 0 ? anyKey() : hotKey;
    if (kind < 4) {
      table.delete(key);
    } else {
      table.put(key, random.nextInt(LEVELS));
    }
    return Mark.of(key, clock.millis());
  }

  /** The update is applied at once, applied late, or never. */
  private void loseReply() {
    solr.loseNextReply(
        switch (random.nextInt(4)) {
          case 0 -> Runnable::run;
          case 1 -> update -> {};
          default -> update -> interleaver.within(2 * horizon, update);
        });
  }

  private void stopReplica() {
    if (random.nextBoolean()) {
      solr.shard().stopFollower();
    } else {
      boolean lostUpdates = solr.shard().failOver();
      gateways.forEach(SimulatedGateway::solrChanged);
      if (lostUpdates && roundHasScan) {
        // A scan leaves no marks to reread. In a real gateway the sentinels require this rescan.
        anyGateway().startScan();
      }
    }
    interleaver.within(
        2 * horizon,
        () -> {
          solr.shard().recover();
          gateways.forEach(SimulatedGateway::solrChanged);
        });
  }

  private boolean startLastRereads() {
    boolean started = false;
    for (SimulatedGateway gateway : gateways) {
      started |= gateway.startLastReread();
    }
    return started;
  }

  private void schedule(int count, Runnable event) {
    repeat(count, () -> interleaver.within(horizon, event));
  }

  private static void repeat(int count, Runnable action) {
    for (int i = 0; i < count; i++) {
      action.run();
    }
  }

  private RowKey anyKey() {
    return Readings.key(random.nextInt(SENSORS), random.nextInt(HOURS));
  }

  private SimulatedGateway anyGateway() {
    return gateways.get(random.nextInt(gateways.size()));
  }
}
