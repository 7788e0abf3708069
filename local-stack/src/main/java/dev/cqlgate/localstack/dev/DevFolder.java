package dev.cqlgate.localstack.dev;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cqlgate.localstack.StackException;
import dev.cqlgate.localstack.child.ChildMain;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The folder that {@code dev} keeps its data in, held by one process at a time. */
final class DevFolder implements AutoCloseable {
  private static final String FORMAT = "cqlgate dev folder, format 1";
  private static final List<String> SERVERS = List.of("cassandra", "solr", "gateway");

  private final FileChannel lock;

  private DevFolder(FileChannel lock) {
    this.lock = lock;
  }

  /**
   * Locks the folder. If an earlier {@code dev} was just killed, it waits for that one's servers to
   * exit.
   */
  static DevFolder claim(Path folder) {
    try {
      Files.createDirectories(folder);
      checkFormat(folder);
      FileChannel lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new StackException(
            "Another cqlgate dev is using %s. Stop it, or choose another folder with --dir, and other ports"
                .formatted(folder));
      }
      for (String server : SERVERS) {
        ChildMain.awaitExit(folder.resolve(server));
      }
      return new DevFolder(lock);
    } catch (IOException e) {
      throw new StackException(
          "Cannot keep data in " + folder + " (" + e + "). Choose another folder with --dir", e);
    }
  }

  private static void checkFormat(Path folder) throws IOException {
    Path marker = folder.resolve("format");
    if (!Files.exists(marker)) {
      requireNoneOfOurNames(folder);
      Files.writeString(marker, FORMAT + "\n");
    }
    String found = Files.readString(marker).strip();
    if (!found.equals(FORMAT)) {
      throw new StackException(
          "%s says '%s', and this cqlgate reads only format 1. Use a newer cqlgate, or another folder with --dir"
              .formatted(marker, found));
    }
  }

  private static void requireNoneOfOurNames(Path folder) {
    for (String server : SERVERS) {
      if (Files.exists(folder.resolve(server))) {
        throw new StackException(
            "%s was not made by cqlgate dev, which would write into it. Choose an empty folder with --dir"
                .formatted(folder.resolve(server)));
      }
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
