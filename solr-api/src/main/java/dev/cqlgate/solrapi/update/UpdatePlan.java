package dev.cqlgate.solrapi.update;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.update.body.UpdateCommands;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Checks the commands of one body, and collects their changes. Nothing is written yet. */
final class UpdatePlan implements UpdateCommands {
  /** The heap of a value as it is read, as a cell, and as the index's fields. */
  private static final int VALUE_BYTES = 256;

  private static final int BYTES_PER_CHAR = 5;

  private final UpdateOptions options;
  private final DocumentConverter converter;
  private final LongConsumer requireHeap;
  private final List<Change> changes = new ArrayList<>();
  private long retainedBytes;
  private long commandBytes;
  private int documents;

  /**
   * Starts an empty plan.
   *
   * @param requireHeap gets all the heap that the plan is about to hold, and throws if it may not
   */
  UpdatePlan(SearchIndex index, UpdateOptions options, Instant now, LongConsumer requireHeap) {
    this.options = options;
    this.converter = new DocumentConverter(index, now, this::chargeValue);
    this.requireHeap = requireHeap;
  }

  List<Change> changes() {
    return changes;
  }

  long heapBytes() {
    return retainedBytes;
  }

  @Override
  public void add(List<InputValue.Member> fields) {
    documents++;
    Change.OfRow change;
    try {
      change = converter.add(fields);
    } catch (InvalidSearchException invalid) {
      throw new InvalidSearchException(
          "Document %s%s is refused. %s"
              .formatted(
                  documents,
                  converter.describeKey(fields).map(key -> " (" + key + ")").orElse(""),
                  invalid.getMessage()));
    }
    keep(change, change.heapBytes());
  }

  @Override
  public void requireField(String name) {
    converter.requireField(name);
  }

  @Override
  public void deleteById(InputValue id) {
    Change.OfRow change;
    try {
      change = converter.delete(id);
    } catch (InvalidSearchException invalid) {
      throw new InvalidSearchException(
          "The delete of the id %s is refused. %s"
              .formatted(quote(id.text()), invalid.getMessage()));
    }
    keep(change, change.heapBytes());
  }

  @Override
  public void deleteByQuery(String query) {
    if (MatchAllQueries.includes(query)) {
      throw MatchAllQueries.refused(query);
    }
    keep(new Change.ByQuery(query), VALUE_BYTES + 2L * query.length());
  }

  @Override
  public void command(String name) {
    options.command(name);
  }

  @Override
  public void option(String command, String name, String value) {
    options.option(command, name, value);
  }

  @Override
  public void parameters(Parameters repeated) {
    options.parameters(repeated);
  }

  @Override
  public void chargeValue(int chars) {
    commandBytes += VALUE_BYTES + (long) BYTES_PER_CHAR * chars;
    requireHeap.accept(retainedBytes + commandBytes);
  }

  @Override
  public void retain(long bytes) {
    retainedBytes += bytes;
    requireHeap.accept(retainedBytes + commandBytes);
  }

  private void keep(Change change, long bytes) {
    commandBytes = 0;
    retain(bytes);
    changes.add(change);
  }
}
