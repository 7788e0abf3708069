package dev.cqlgate.gateway.write;

import dev.cqlgate.gateway.protocol.BoundValues;
import dev.cqlgate.gateway.statement.Caller;
import dev.cqlgate.gateway.statement.Futures;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The analysis of one write's text, which leaves each execution only its values to pick. */
public final class WritePlan {
  private final List<RowFinder> finders;
  private final @Nullable KeyPicker picker;
  private final WideningCounter widenings;

  WritePlan(List<RowFinder> finders, @Nullable KeyPicker picker, WideningCounter widenings) {
    this.finders = List.copyOf(finders);
    this.picker = picker;
    this.widenings = widenings;
  }

  /**
   * Finds the rows of one execution. The future is complete already unless Cassandra has to
   * evaluate a key. No fault of the statement or its values fails it.
   */
  public CompletableFuture<Inspection> inspect(Caller caller, BoundValues values) {
    if (picker == null) {
      return inspect(caller, values, KeyPicker.Picked.NOTHING);
    }
    return picker.pick(caller, values).thenCompose(picked -> inspect(caller, values, picked));
  }

  private CompletableFuture<Inspection> inspect(
      Caller caller, BoundValues values, KeyPicker.Picked picked) {
    List<CompletableFuture<Rows>> found = new ArrayList<>(finders.size());
    for (RowFinder finder : finders) {
      found.add(finder.find(caller, values, picked.values()));
    }
    return Futures.all(found)
        .thenApply(rows -> new Inspection(Rows.union(rows), picked.rewrite(), widenings));
  }
}
