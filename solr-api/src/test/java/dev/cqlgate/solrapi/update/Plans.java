package dev.cqlgate.solrapi.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.documents.CellFormatter;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.update.body.BodyFormat;
import dev.cqlgate.types.Column;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;

/** Reads bodies as the handler does, and shows their changes as texts. */
final class Plans {
  static final Instant NOW = Instant.parse("2024-03-31T08:30:15.250Z");

  final SearchIndex index;
  UpdateOptions options;
  long heapLimit = 64 << 20;

  Plans(Column... columns) {
    this(new FakeScope(FakeScope.table(columns)).index());
  }

  Plans(SearchIndex index) {
    this.index = index;
  }

  List<Change> changes(String path, String type, byte[] bytes, String... namesAndValues) {
    Content body = new Content(type, ByteBuffer.wrap(bytes));
    Parameters parameters = Parameters.of(namesAndValues);
    BodyFormat format = BodyFormat.of(path, body);
    options = new UpdateOptions(parameters, format::accepts);
    UpdatePlan plan =
        new UpdatePlan(
            index,
            options,
            NOW,
            heap -> {
              if (heap > heapLimit) {
                throw RequestException.invalid("Too large");
              }
            });
    format.read(body, parameters, plan);
    return plan.changes();
  }

  /** For a body in JSON or XML, whose format is sniffed. */
  List<String> of(String body, String... parameters) {
    return of("/update", "", body.getBytes(UTF_8), parameters);
  }

  List<String> ofCsv(String body, String... parameters) {
    return of("/update", "text/csv", body.getBytes(UTF_8), parameters);
  }

  List<String> of(String path, String type, byte[] body, String... parameters) {
    return changes(path, type, body, parameters).stream().map(this::describe).toList();
  }

  private String describe(Change change) {
    if (change instanceof Change.ByQuery delete) {
      return "query " + delete.query();
    }
    Change.OfRow row = (Change.OfRow) change;
    StringBuilder text = new StringBuilder(row.deletes() ? "delete" : "add");
    new TreeMap<>(row.cells())
        .forEach(
            (position, cell) -> {
              Column column = index.shape().columns().get(position);
              text.append(' ')
                  .append(column.name())
                  .append('=')
                  .append(cell.map(own -> CellFormatter.of(column.type(), own)).orElse("null"));
            });
    return text.toString();
  }
}
