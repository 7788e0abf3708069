package dev.cqlgate.indexer.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  private static final UUID TABLE = UUID.fromString("00000000-0000-0000-0000-000000000001");
  private static final UUID OTHER = UUID.fromString("00000000-0000-0000-0000-000000000002");
  private static final int LIMIT = 16 * 1024;

  /** Three records from number 5 on, the first of them done. Never change these bytes. */
  private static final String FORMAT_1 =
      "4351474a000000010000000000000006000000000000000721ffc07c"
          + "000000035b37b8332a94b2e96f6e65"
          + "000000035b37b83352d8b3a374776f"
          + "000000057d965fdb1c4451bc7468726565";

  @TempDir Path folder;

  @Test
  void readsTheFirstFormat() throws IOException {
    Files.writeString(
        folder.resolve("identity"),
        "format=1\nhost_id=" + OTHER + "\nrunning=true\nunforced_since_boot=boot\n");
    Path table = Files.createDirectory(folder.resolve(TABLE.toString()));
    Files.write(table.resolve("writes-0000000000000005.log"), HexFormat.of().parseHex(FORMAT_1));

    try (Journal journal = open("boot")) {
      RecordLog log = table(journal, TABLE).open("writes");

      assertThat(journal.hostId()).isEqualTo(OTHER);
      assertThat(journal.crashed()).isTrue();
      assertThat(log.checkpoint()).isEqualTo(new LogCheckpoint(6, 7));
      assertThat(readAll(log)).containsExactly("two", "three");
    }
  }

  @Test
  void refusesANewerFormat() throws IOException {
    Files.writeString(folder.resolve("identity"), "format=2\n");

    assertThatThrownBy(() -> open("boot")).hasMessageContaining("upgrade cqlgate");
  }

  @Test
  void refusesAFolderThatIsInUse() {
    try (Journal first = open("boot")) {
      assertThatThrownBy(() -> open("boot")).hasMessageContaining("Another gateway is using");
      assertThat(first.crashed()).isFalse();
    }
  }

  @Test
  void keepsItsIdAndKnowsOfACleanStop() {
    UUID id;
    try (Journal journal = open("boot")) {
      journal.begin(Set.of());
      id = journal.hostId();
    }
    try (Journal journal = open("another boot")) {
      assertThat(journal.hostId()).isEqualTo(id);
      assertThat(journal.crashed()).isFalse();
      assertThat(journal.mayHaveLostRecords()).isFalse();
    }
  }

  @Test
  void tellsACrashOfTheSystemFromOneOfTheProcess() throws IOException {
    String whileRunning;
    try (Journal journal = open("boot")) {
      journal.begin(Set.of());
      whileRunning = Files.readString(folder.resolve("identity"));
    }
    Files.writeString(folder.resolve("identity"), whileRunning);

    try (Journal journal = open("boot")) {
      assertThat(journal.crashed()).isTrue();
      assertThat(journal.mayHaveLostRecords()).isFalse();
    }
    try (Journal journal = open("another boot")) {
      assertThat(journal.mayHaveLostRecords()).isTrue();
    }
  }

  @Test
  void deletesSegmentsThatAreProcessed() throws IOException {
    try (Journal journal = open("boot")) {
      RecordLog log = table(journal, TABLE).open("writes");
      for (int i = 0; i < 50; i++) {
        log.append(List.of(new byte[100]));
      }
      assertThat(Folders.list(folder.resolve(TABLE.toString()))).hasSizeGreaterThan(3);

      log.checkpoint(new LogCheckpoint(50, 50));
      log.checkpoint(new LogCheckpoint(50, 50));

      assertThat(Folders.list(folder.resolve(TABLE.toString()))).isEmpty();
      assertThat(journal.bytes()).isZero();
    }
  }

  @Test
  void keepsRoomForOtherTablesWhenOneFillsIt() throws IOException {
    try (Journal journal = open("boot")) {
      TableJournal busy = table(journal, TABLE);
      RecordLog log = busy.open("writes");
      while (busy.hasRoom()) {
        log.append(List.of(new byte[100]));
      }

      assertThat(journal.bytes()).isLessThan(LIMIT);
      assertThat(table(journal, OTHER).hasRoom()).isTrue();
    }
  }

  @Test
  void requiresARescanUntilOneThatBeganAfterTheLastRequirement() {
    try (Journal journal = open("boot")) {
      RescanTracker rescans = table(journal, TABLE).rescanTracker();
      rescans.requireRescan();
      long before = rescans.rescanEpoch();
      rescans.requireRescan();
      rescans.complete(before);
    }
    try (Journal journal = open("boot")) {
      RescanTracker rescans = table(journal, TABLE).rescanTracker();
      assertThat(rescans.isRescanRequired()).isTrue();
      rescans.complete(rescans.rescanEpoch());
    }
    try (Journal journal = open("boot")) {
      assertThat(table(journal, TABLE).rescanTracker().isRescanRequired()).isFalse();
    }
  }

  @Test
  void deletesTheJournalsOfTablesWithoutAnIndex() throws IOException {
    try (Journal journal = open("boot")) {
      table(journal, TABLE).open("writes").append(List.of(new byte[1]));
      table(journal, OTHER).open("writes").append(List.of(new byte[1]));
    }
    try (Journal journal = open("boot")) {
      journal.begin(Set.of(TABLE));
      assertThat(folder.resolve(OTHER.toString())).doesNotExist();

      assertThat(table(journal, TABLE).open("writes").end()).isOne();
      journal.drop(TABLE);
      assertThat(folder.resolve(TABLE.toString())).doesNotExist();
      assertThat(journal.bytes()).isZero();
    }
  }

  @Test
  void cancellingARescanLeavesEarlierOnesRequired() {
    try (Journal journal = open("boot")) {
      RescanTracker rescans = table(journal, TABLE).rescanTracker();
      long first = rescans.requireRescan();

      rescans.cancel(rescans.requireRescan());
      assertThat(rescans.isRescanRequired()).isTrue();
      rescans.complete(first);

      assertThat(rescans.isRescanRequired()).isFalse();
    }
  }

  private Journal open(String bootId) {
    return new Journal(
        new JournalOptions(folder, LIMIT, JournalOptions.Sync.PERIODIC, Duration.ofSeconds(10)),
        bootId);
  }

  private static TableJournal table(Journal journal, UUID id) {
    return journal.table(id, "shop.pets", () -> {});
  }

  private static List<String> readAll(RecordLog log) {
    List<String> texts = new ArrayList<>();
    for (RecordLog.SequencedRecord next = log.next(); next != null; next = log.next()) {
      texts.add(new String(next.bytes(), UTF_8));
    }
    return texts;
  }
}
