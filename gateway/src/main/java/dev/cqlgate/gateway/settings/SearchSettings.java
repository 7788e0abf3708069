package dev.cqlgate.gateway.settings;

import dev.cqlgate.search.SearchLimits;
import java.time.Duration;

/** How searches run. */
public record SearchSettings(
    @Setting(
            byDefault = "8s",
            min = "1ms",
            doc =
                "How long one page of a search may wait for Solr and for memory. cqlsh gives up after 10s.")
        Duration timeout,
    @Setting(byDefault = "1s", doc = "A search that takes longer is written to the log.")
        Duration slowThreshold,
    @Setting(
            byDefault = "true",
            doc = "Whether the index answers plain CQL predicates that Cassandra refuses.")
        boolean plainPredicates,
    @Setting(byDefault = "1024", min = "1", doc = "Searches at a time. More are told Overloaded.")
        int inFlight,
    @Setting(
            byDefault = "50000",
            min = "1",
            doc = "The most rows in a page, and in the result of a client that does not page.")
        int pageRows,
    @Setting(
            byDefault = "16MiB",
            min = "1KiB",
            max = "128MiB",
            doc = "The most bytes in a page or such a result. A single row may be larger.")
        DataSize pageBytes,
    @Setting(
            byDefault = "32",
            min = "4",
            max = "200",
            doc = "How deeply JSON, queries and functions may nest in solr_query.")
        int nesting,
    @Setting(
            byDefault = "20",
            min = "1",
            max = "256",
            doc =
                "The most keys in the IN of one read of rows. Keep it within Cassandra's guardrails.")
        int keysPerRead) {
  public SearchLimits toLimits() {
    return new SearchLimits(
        timeout,
        slowThreshold,
        inFlight,
        pageRows,
        pageBytes.bytes(),
        keysPerRead,
        Runtime.getRuntime().maxMemory());
  }
}
