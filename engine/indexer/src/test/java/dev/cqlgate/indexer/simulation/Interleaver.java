package dev.cqlgate.indexer.simulation;

import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.concurrent.ManualClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Runs blocking code of several actors in an order that depends only on a seed.
 *
 * <p>Each actor has a thread, but only one runs at a time. Whenever it calls {@link #pause}, the
 * events that are due run, and then it or another actor continues.
 */
final class Interleaver {
  private static final int MAX_STEPS = 200_000;
  private static final double SWITCH_PROBABILITY = 0.1;

  private static final int MAX_STALL_STEPS = 60;
  private static final Executor THREADS = Executors.newCachedThreadPool(new DaemonThreads("actor"));

  private record Event(long dueStep, long sequence, Runnable action) {}

  private final Random random;
  private final ManualClock clock;

  private final List<Actor> actors = new ArrayList<>();
  private final Queue<Event> events =
      new PriorityQueue<>(
          Comparator.comparingLong(Event::dueStep).thenComparingLong(Event::sequence));
  private CompletableFuture<Void> finished = new CompletableFuture<>();
  private @Nullable Actor running;
  private long step;
  private long eventCount;

  Interleaver(Random random, ManualClock clock) {
    this.random = random;
    this.clock = clock;
  }

  void spawn(Runnable code) {
    actors.add(new Actor(code));
  }

  /** Runs an action after a random number of steps, or sooner if no actor is left to take any. */
  void within(int maxSteps, Runnable action) {
    events.add(new Event(step + random.nextInt(maxSteps), eventCount++, action));
  }

  long steps() {
    return step;
  }

  /** Blocks until no actor and no event is left. */
  void runAll() {
    finished = new CompletableFuture<>();
    resumeAnyActor();
    finished.join();
  }

  /**
   * Called by the running actor. Returns when it is that actor's turn again.
   *
   * @param stallProbability the chance that it stands still for many steps
   */
  void pause(double stallProbability) {
    Actor self = running;
    if (++step > MAX_STEPS) {
      throw new AssertionError("The actors do not come to an end");
    }
    clock.advance(Duration.ofMillis(1));
    while (!events.isEmpty() && events.element().dueStep() <= step) {
      events.remove().action().run();
    }
    if (random.nextDouble() < stallProbability) {
      actors.remove(self);
      within(MAX_STALL_STEPS, () -> actors.add(self));
      resumeAnyActor();
      self.turn.acquireUninterruptibly();
    } else if (random.nextDouble() < SWITCH_PROBABILITY) {
      Actor next = anyActor();
      if (!next.equals(self)) {
        next.resume();
        self.turn.acquireUninterruptibly();
      }
    }
  }

  private void resumeAnyActor() {
    while (actors.isEmpty() && !events.isEmpty()) {
      Event event = events.remove();
      step = Math.max(step, event.dueStep());
      event.action().run();
    }
    if (actors.isEmpty()) {
      finished.complete(null);
    } else {
      anyActor().resume();
    }
  }

  private Actor anyActor() {
    return actors.get(random.nextInt(actors.size()));
  }

  private final class Actor {
    private final Runnable code;
    private final Semaphore turn = new Semaphore(0);
    private boolean started;

    Actor(Runnable code) {
      this.code = code;
    }

    /** Passes control to this actor. The caller must touch no shared state afterwards. */
    void resume() {
      running = this;
      if (started) {
        turn.release();
      } else {
        started = true;
        THREADS.execute(this::run);
      }
    }

    private void run() {
      try {
        code.run();
        actors.remove(this);
        resumeAnyActor();
      } catch (RuntimeException | Error e) {
        finished.completeExceptionally(e);
      }
    }
  }
}
