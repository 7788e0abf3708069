package dev.cqlgate.gateway.upstream;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Caches whether Cassandra needs a login. Asking takes a new connection, so all callers share one
 * question, and none waits for it while the last answer is recent. In an outage that answer stays.
 */
@ThreadSafe
final class LoginRequirement {
  static final Duration REFRESH_AFTER = Duration.ofSeconds(5);
  static final Duration MAX_AGE = Duration.ofSeconds(10);

  private record Answer(boolean required, long nanos) {}

  private final Supplier<CompletableFuture<Boolean>> ask;
  private final Clock clock;
  private volatile @Nullable Answer answer;

  @GuardedBy("this")
  private @Nullable CompletableFuture<Boolean> question;

  LoginRequirement(Supplier<CompletableFuture<Boolean>> ask, Clock clock) {
    this.ask = ask;
    this.clock = clock;
  }

  /** Fails only if Cassandra has never answered. */
  CompletableFuture<Boolean> get() {
    Answer known = answer;
    if (known == null) {
      return refresh();
    }
    long ageNanos = clock.nanoTime() - known.nanos;
    if (ageNanos < REFRESH_AFTER.toNanos()) {
      return completedFuture(known.required);
    }
    CompletableFuture<Boolean> fresh = refresh().exceptionally(outage -> known.required);
    return ageNanos < MAX_AGE.toNanos() ? completedFuture(known.required) : fresh;
  }

  private synchronized CompletableFuture<Boolean> refresh() {
    if (question == null || question.isDone()) {
      question =
          ask.get()
              .thenApply(
                  required -> {
                    answer = new Answer(required, clock.nanoTime());
                    return required;
                  });
    }
    return question;
  }
}
