package dev.cqlgate.indexer.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

/** Each record holds its own serial number, so a reader can tell what it got. */
class RecordLogTest {
  private Path folder;
  private TableJournal table;
  private RecordLog log;
  private long appended;

  @BeforeTry
  void open() throws IOException {
    folder = Files.createTempDirectory("journal");
    appended = 0;
    table = null;
    crashAndReopen();
  }

  @AfterTry
  void delete() throws IOException {
    table.close();
    Folders.delete(folder);
  }

  @Property(tries = 150, seed = "1")
  void crashesLoseNoRecordThatIsUnprocessed(@ForAll Random random) throws IOException {
    long finished = 0;
    boolean torn = false;
    for (int step = 0; step < 60; step++) {
      switch (random.nextInt(5)) {
        case 0, 1 -> append(random, 1 + random.nextInt(8));
        case 2 -> {
          for (int left = random.nextInt(20); left > 0 && log.position() < log.end(); left--) {
            assertThat(serial(log.next())).isEqualTo(finished++);
          }
          log.checkpoint(new LogCheckpoint(log.position(), log.position()));
        }
        case 3 -> crashAndReopen();
        default -> {
          tearAnAppend(random);
          crashAndReopen();
          assertThat(table.rescanTracker().isRescanRequired()).isTrue();
          torn = true;
        }
      }
    }

    assertThat(readAll()).isEqualTo(LongStream.range(finished, appended).boxed().toList());
    assertThat(table.rescanTracker().isRescanRequired()).isEqualTo(torn);
  }

  @Property(tries = 300, seed = "2")
  void damageGivesNoWrongRecordAndNoSilentGap(@ForAll Random random) throws IOException {
    for (int i = 0; i < 8; i++) {
      append(random, 4);
    }
    List<Path> files = Folders.list(folder);
    Path damaged = files.stream().sorted().toList().get(random.nextInt(files.size()));
    try (RandomAccessFile file = new RandomAccessFile(damaged.toFile(), "rw")) {
      long offset = random.nextLong(file.length());
      file.seek(offset);
      int flipped = file.read() ^ (1 << random.nextInt(8));
      file.seek(offset);
      file.write(flipped);
    }
    crashAndReopen();

    List<Long> read = readAll();
    assertThat(read).isSorted().doesNotHaveDuplicates().allMatch(serial -> serial < appended);
    assertThat(table.rescanTracker().isRescanRequired()).isEqualTo(read.size() < appended);
  }

  private void append(Random random, int count) throws IOException {
    List<byte[]> records = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      records.add(
          ByteBuffer.allocate(Long.BYTES + random.nextInt(150)).putLong(appended++).array());
    }
    log.append(records);
  }

  /** The process dies in the middle of a write. */
  private void tearAnAppend(Random random) throws IOException {
    log.append(List.of(new byte[40]));
    Path newest = Collections.max(Folders.list(folder));
    try (RandomAccessFile file = new RandomAccessFile(newest.toFile(), "rw")) {
      file.setLength(file.length() - 1 - random.nextInt(LogSegment.FRAME_BYTES + 39));
    }
  }

  /** Closing writes nothing, so it leaves the files as a killed process would. */
  private void crashAndReopen() throws IOException {
    if (table != null) {
      table.close();
    }
    JournalOptions options =
        new JournalOptions(folder, 16 * 1024, JournalOptions.Sync.PERIODIC, Duration.ofSeconds(10));
    table = new TableJournal(folder, "shop.pets", () -> {}, options, new AtomicLong());
    log = table.open("writes");
  }

  private List<Long> readAll() {
    List<Long> serials = new ArrayList<>();
    for (RecordLog.SequencedRecord next = log.next(); next != null; next = log.next()) {
      serials.add(serial(next));
    }
    return serials;
  }

  private static long serial(RecordLog.SequencedRecord record) {
    return ByteBuffer.wrap(record.bytes()).getLong();
  }
}
