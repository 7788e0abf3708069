package dev.cqlgate.indexer.verify;

import com.datastax.oss.driver.api.core.DriverException;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.scan.ScanExecutor;
import dev.cqlgate.indexer.work.FailureText;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.types.TableId;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;

/** Compares indexes with their tables on request, while both are in use. */
@ThreadSafe
public final class Verifier {
  private final Function<TableId, Optional<TableVerifier>> tables;
  private final ScanExecutor executor;

  public Verifier(Function<TableId, Optional<TableVerifier>> tables, ScanExecutor executor) {
    this.tables = tables;
    this.executor = executor;
  }

  /**
   * Blocks until the whole table has been compared.
   *
   * @param repair whether to repair what is found
   * @param progress is called by one thread at a time, and may throw to stop the work
   * @throws VerifyException if the table has no index, or a back end fails
   */
  public Findings verify(TableId id, boolean repair, Consumer<Findings> progress) {
    TableVerifier table = tables.apply(id).orElseThrow(() -> VerifyException.noIndex(id));
    try {
      table.awaitFirstBuild();
      Verification verification = table.newVerification(repair);
      return verification.run(
          executor, Ring.FIRST, token -> progress.accept(verification.findings()));
    } catch (DriverException | SolrUnavailableException | SolrRefusedException e) {
      throw new VerifyException("Cannot verify " + id + ". " + FailureText.describe(e));
    } catch (CancellationException e) {
      throw new VerifyException("Cannot verify " + id + ". " + e.getMessage());
    }
  }
}
