package dev.cqlgate.indexer.verify;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.build.ScanCheckpointer;
import dev.cqlgate.indexer.build.Scanner;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.transfer.Ring;
import dev.cqlgate.indexer.transfer.ScanTable;
import dev.cqlgate.indexer.transfer.ScanTable.Bookmark;
import dev.cqlgate.indexer.work.RetryingTask;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Verifies and repairs one index at intervals, while this gateway is in charge of it. The schedule
 * is kept in Cassandra, so restarts neither repeat a pass nor put it off.
 */
public final class ScheduledPass implements RetryingTask.Step {
  private static final Logger LOG = LoggerFactory.getLogger(ScheduledPass.class);
  private static final Duration BUSY_DELAY = Duration.ofMinutes(1);

  private final TableSync table;
  private final Verifier verifier;
  private final Scanner scanner;
  private final ScanTable bookmarks;
  private final Duration interval;
  private final String name;

  /** Spares Cassandra a read each time that the chore is woken for another reason. */
  private @Nullable Instant notBefore;

  public ScheduledPass(
      TableSync table, Verifier verifier, Scanner scanner, ScanTable bookmarks, Duration interval) {
    this.table = table;
    this.verifier = verifier;
    this.scanner = scanner;
    this.bookmarks = bookmarks;
    this.interval = interval;
    this.name = "verify " + table.uuid();
  }

  @Override
  public void run(RetryingTask self) {
    if (!isWanted()) {
      return;
    }
    if (notBefore == null || !notBefore.isAfter(Instant.now())) {
      notBefore = runIfDue(self);
    }
    self.wakeIn(Duration.between(Instant.now(), notBefore));
  }

  /** Returns when to look again. */
  private Instant runIfDue(RetryingTask self) {
    Optional<Bookmark> found = bookmarks.read(name);
    // A start more than one interval away was planned under a longer one, or by a wrong clock.
    if (found.isEmpty() || found.get().notBefore().isAfter(Instant.now().plus(interval))) {
      return planNext();
    }
    if (found.get().notBefore().isAfter(Instant.now())) {
      return found.get().notBefore();
    }
    ScanCheckpointer keeper = new ScanCheckpointer(bookmarks, name, table.uuid());
    try {
      report(
          verifier
              .start(table, true)
              .run(
                  scanner,
                  found.get().nextToken(),
                  token -> {
                    keeper.reached(token);
                    self.progressed();
                    if (!isWanted()) {
                      throw new CancellationException("The pass is no longer this gateway's.");
                    }
                  }));
    } catch (VerifyException busy) {
      LOG.debug("The verification of {} is put off", table.id(), busy);
      return Instant.now().plus(BUSY_DELAY);
    }
    return planNext();
  }

  private Instant planNext() {
    Instant next = Instant.now().plus(interval);
    bookmarks.write(name, new Bookmark(table.uuid(), Ring.FIRST, next));
    return next;
  }

  /** A collection that is being filled, or replaced, needs no verifying. */
  private boolean isWanted() {
    return table.isInCharge()
        && table.index().map(SearchIndex::generations).stream()
            .anyMatch(all -> all.stream().allMatch(each -> each.build().isEmpty()));
  }

  private void report(Findings findings) {
    if (findings.drift() > 0) {
      LOG.warn(
          "The search index on {} had drifted, and is repaired: {} missing, {} extra and {} stale"
              + " documents. Do writes reach Cassandra past the gateway?",
          table.id(),
          findings.missing(),
          findings.extra(),
          findings.stale());
    }
  }
}
