package dev.cqlgate.localstack.child;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * The main class of every child JVM. It runs the server's main class, and exits when the parent
 * process does.
 *
 * <p>The parent holds our standard input open and writes nothing. The operating system closes it
 * when the parent ends, even by {@code kill -9}. We hold a file lock in our folder until we exit,
 * so that a later parent can wait for that.
 */
public final class ChildMain {
  private static final String LOCK_FILE = "process.lock";
  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration AWAIT_EXIT_TIMEOUT = Duration.ofSeconds(15);
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

  private ChildMain() {}

  /** Takes the server's folder, its main class, then its arguments. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    FileChannel lock = openLock(Path.of(arguments[0]));
    Thread watcher = new Thread(() -> exitWithParent(lock), "parent-watcher");
    watcher.setDaemon(true);
    watcher.start();
    lock.lock();
    try {
      Class.forName(arguments[1])
          .getMethod("main", String[].class)
          .invoke(null, (Object) Arrays.copyOfRange(arguments, 2, arguments.length));
    } catch (InvocationTargetException e) {
      // Threads that the server has started would otherwise keep a failed JVM alive.
      e.getTargetException().printStackTrace(System.err);
      Runtime.getRuntime().halt(1);
    }
  }

  /** Waits until no child JVM runs in a folder, or until a short timeout. */
  public static void awaitExit(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      long deadline = System.nanoTime() + AWAIT_EXIT_TIMEOUT.toNanos();
      try (FileChannel lock = openLock(folder)) {
        while (lock.tryLock() == null && System.nanoTime() - deadline < 0) {
          LockSupport.parkNanos(POLL_INTERVAL.toNanos());
        }
      }
    }
  }

  private static FileChannel openLock(Path folder) throws IOException {
    return FileChannel.open(folder.resolve(LOCK_FILE), CREATE, WRITE);
  }

  private static void exitWithParent(FileChannel lock) {
    try (lock) {
      System.in.transferTo(OutputStream.nullOutputStream());
      new Thread(() -> System.exit(0), "parent-exit").start();
      Thread.sleep(SHUTDOWN_TIMEOUT.toMillis());
      Runtime.getRuntime().halt(1);
    } catch (IOException | InterruptedException e) {
      System.err.println("Lost the parent process: " + e);
      Runtime.getRuntime().halt(1);
    }
  }
}
