package dev.cqlgate.write;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What is known of a write from its text alone. One plan serves every execution. */
@ThreadSafe
public final class WritePlan {
  private final List<RowFinder> finders;
  private final @Nullable KeyGenerator generator;
  private final WideningCounter widenings;

  WritePlan(List<RowFinder> finders, @Nullable KeyGenerator generator, WideningCounter widenings) {
    this.finders = List.copyOf(finders);
    this.generator = generator;
    this.widenings = widenings;
  }

  /**
   * Finds the rows of one execution. The future is complete already unless Cassandra has to
   * evaluate a key. No fault of the statement or its values fails it.
   */
  public CompletableFuture<WriteAnalysis> analyze(UserSession session, BoundValues values) {
    if (generator == null) {
      return analyze(session, values, KeyGenerator.Generated.NOTHING);
    }
    return generator
        .generate(session, values)
        .thenCompose(generated -> analyze(session, values, generated));
  }

  private CompletableFuture<WriteAnalysis> analyze(
      UserSession session, BoundValues values, KeyGenerator.Generated generated) {
    List<CompletableFuture<AffectedRows>> found = new ArrayList<>(finders.size());
    for (RowFinder finder : finders) {
      found.add(finder.find(session, values, generated.values()));
    }
    return Futures.all(found)
        .thenApply(
            rows -> new WriteAnalysis(AffectedRows.union(rows), generated.rewrite(), widenings));
  }
}
