package dev.cqlgate.indexer.journal;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;

/**
 * The journal's identity file: the gateway's id, and how the last run ended.
 *
 * @param running false once a run has stopped cleanly
 * @param unforcedSinceBoot the system's boot id while records may exist only in the page cache;
 *     empty after a clean stop, and where each batch is forced
 * @param journalledCollections the collections for which the run journalled every write
 */
record JournalIdentity(
    UUID hostId, boolean running, String unforcedSinceBoot, Set<String> journalledCollections) {
  private static final String FILE = "identity";
  private static final int VERSION = 1;

  /** Reads the folder's identity, or creates one for a new folder. */
  static JournalIdentity read(Path folder) throws IOException {
    Path file = folder.resolve(FILE);
    if (!Files.exists(file)) {
      return new JournalIdentity(UUID.randomUUID(), false, "", Set.of());
    }
    Properties values = new Properties();
    try (Reader text = Files.newBufferedReader(file)) {
      values.load(text);
      int version = Integer.parseInt(values.getProperty("format", ""));
      if (version != VERSION) {
        throw JournalException.newerFormat(file, version, VERSION);
      }
      return new JournalIdentity(
          UUID.fromString(values.getProperty("host_id", "")),
          Boolean.parseBoolean(values.getProperty("running")),
          values.getProperty("unforced_since_boot", ""),
          Set.copyOf(List.of(values.getProperty("watched", "").split(",", -1))));
    } catch (IllegalArgumentException e) {
      throw new JournalException(
          "%s is damaged. Delete the folder %s: the indexes will then be repaired."
              .formatted(file, folder),
          e);
    }
  }

  void write(Path folder) throws IOException {
    Folders.replace(
        folder,
        FILE,
        "format="
            + VERSION
            + "\nhost_id="
            + hostId
            + "\nrunning="
            + running
            + "\nunforced_since_boot="
            + unforcedSinceBoot
            + "\nwatched="
            + String.join(",", journalledCollections)
            + "\n");
  }
}
