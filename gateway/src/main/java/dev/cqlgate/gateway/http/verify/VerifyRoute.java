package dev.cqlgate.gateway.http.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.BlockingPool;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.ReplyStream;
import dev.cqlgate.gateway.http.RouteRegistry;
import dev.cqlgate.indexer.verify.Findings;
import dev.cqlgate.indexer.verify.Verifier;
import dev.cqlgate.indexer.verify.VerifyException;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;

/**
 * {@code POST /verify/KS.TABLE[?repair=true]}. The reply is a line of JSON for each step, and the
 * work stops when the client hangs up.
 */
@ThreadSafe
public final class VerifyRoute {
  public static final String PATH = "/verify/";
  public static final String REPAIR = "repair";

  /**
   * Each verification scans a table, and holds a thread and a permit of the HTTP port meanwhile.
   */
  private static final int MAX_RUNNING = 2;

  private final IndexCatalog catalog;
  private final Verifier verifier;
  private final Permissions permissions;
  private final BlockingPool pool;
  private final Semaphore running = new Semaphore(MAX_RUNNING);

  public VerifyRoute(
      IndexCatalog catalog, Verifier verifier, Permissions permissions, BlockingPool pool) {
    this.catalog = catalog;
    this.verifier = verifier;
    this.permissions = permissions;
    this.pool = pool;
  }

  public void mount(RouteRegistry routes) {
    routes.mount(PATH, AccessLevel.MANAGE, pool.route(this::handle));
  }

  private HttpReply handle(HttpCall call) {
    call.requireMethod("POST");
    boolean repair = wantsRepair(call.parameters());
    SearchIndex index = find(call.path().substring(Math.min(call.path().length(), PATH.length())));

    // The findings contain row keys, so SELECT is needed as well as ALTER.
    permissions.requireAlter(call.session(), index.table()).join();
    permissions.requireSelect(call.session(), index.shape()).join();
    return HttpReply.stream(
        "application/x-ndjson",
        out -> pool.run(() -> send(verify(index.table(), repair, out), out)));
  }

  private VerifyEvent verify(TableId table, boolean repair, ReplyStream out) {
    if (!running.tryAcquire()) {
      return new VerifyEvent(
          null, null, "This gateway is running " + MAX_RUNNING + " verifications. Wait for one.");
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

  /**
   * Blocks while the client is not reading. Throws if it has gone, which stops the verification.
   */
  private static void send(VerifyEvent event, ReplyStream out) {
    Blocking.get(out.write(event.toLine().getBytes(UTF_8)));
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
