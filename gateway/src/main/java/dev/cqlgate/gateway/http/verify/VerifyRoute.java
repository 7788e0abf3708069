package dev.cqlgate.gateway.http.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpPort;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.indexer.verify.Findings;
import dev.cqlgate.indexer.verify.Verifier;
import dev.cqlgate.indexer.verify.VerifyException;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.types.Spelling;
import dev.cqlgate.types.TableId;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;

/**
 * {@code POST /verify/KS.TABLE[?repair=true]}. The reply is a line of JSON for each step, and the
 * work stops when the client hangs up.
 */
public final class VerifyRoute {
  public static final String PATH = "/verify/";
  public static final String REPAIR = "repair";

  /** Each holds one of the HTTP port's few threads, which health checks need too. */
  private static final int MOST_AT_ONCE = 2;

  private final IndexCatalog catalog;
  private final Verifier verifier;
  private final Permissions permissions;
  private final Semaphore running = new Semaphore(MOST_AT_ONCE);

  public VerifyRoute(IndexCatalog catalog, Verifier verifier, Permissions permissions) {
    this.catalog = catalog;
    this.verifier = verifier;
    this.permissions = permissions;
  }

  public void mount(HttpPort port) {
    port.mount(PATH, AccessLevel.MANAGE, this::handle);
  }

  private HttpReply handle(HttpCall call) {
    call.requireMethod("POST");
    boolean repair = wantsRepair(call.parameters());
    SearchIndex index = find(call.path().substring(Math.min(call.path().length(), PATH.length())));

    // The findings name keys, so managing the index is not enough.
    permissions.requireAlter(call.session(), index.table()).join();
    permissions.requireSelect(call.session(), index.shape()).join();
    return HttpReply.stream("application/x-ndjson", out -> stream(index.table(), repair, out));
  }

  private void stream(TableId table, boolean repair, OutputStream out) throws IOException {
    try {
      send(verify(table, repair, out), out);
    } catch (UncheckedIOException hungUp) {
      throw hungUp.getCause();
    }
  }

  private VerifyEvent verify(TableId table, boolean repair, OutputStream out) {
    if (!running.tryAcquire()) {
      return new VerifyEvent(
          null, null, "This gateway is running " + MOST_AT_ONCE + " verifications. Wait for one.");
    }
    try {
      Findings result =
          verifier.verify(table, repair, soFar -> send(new VerifyEvent(soFar, null, null), out));
      return new VerifyEvent(null, result, null);
    } catch (VerifyException e) {
      return new VerifyEvent(null, null, e.getMessage());
    } finally {
      running.release();
    }
  }

  private static void send(VerifyEvent event, OutputStream out) {
    try {
      out.write(event.toLine().getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private SearchIndex find(String name) {
    TableId table;
    try {
      table = TableId.parse(name);
    } catch (IllegalArgumentException e) {
      throw HttpError.badRequest(e.getMessage() + ".");
    }
    CatalogSnapshot snapshot = catalog.snapshot();
    List<String> indexed =
        snapshot.indexes().stream().map(each -> each.table().toString()).toList();
    String absent = "There is no search index on " + table + "." + Spelling.hint(name, indexed);
    return snapshot
        .find(table)
        .orElseThrow(() -> HttpError.badRequest(snapshot.fault(table).orElse(absent)));
  }

  private static boolean wantsRepair(Map<String, String> parameters) {
    String value = parameters.getOrDefault(REPAIR, "false");
    if (!parameters.keySet().stream().allMatch(REPAIR::equals)
        || !List.of("true", "false").contains(value)) {
      throw HttpError.badRequest("The only parameter is repair=true or repair=false.");
    }
    return Boolean.parseBoolean(value);
  }
}
