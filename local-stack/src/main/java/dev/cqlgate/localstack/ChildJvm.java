package dev.cqlgate.localstack;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.localstack.child.ChildMain;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A server in a JVM of its own, which can be stopped and started again, and never outlives ours.
 */
@ThreadSafe
public final class ChildJvm implements AutoCloseable {
  private static final Duration START_TIMEOUT = Duration.ofMinutes(4);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(40);

  /** Ctrl-C reaches a whole process group. Children ignore it, so that we stop them in order. */
  private static final List<String> IGNORING_INTERRUPTS =
      List.of("sh", "-c", "trap '' INT; exec \"$@\"", "sh");

  private final Launch launch;

  @GuardedBy("this")
  private @Nullable Process process;

  @GuardedBy("this")
  private boolean closed;

  public ChildJvm(Launch launch) {
    this.launch = launch;
  }

  public String name() {
    return launch.name();
  }

  /** The folder that holds the server's files. */
  public Path folder() {
    return launch.folder();
  }

  /** The process id of its latest start. */
  public synchronized long pid() {
    return Objects.requireNonNull(process, "It has not been started").pid();
  }

  Path log() {
    return launch.log();
  }

  /** Starts the server unless it is running, and waits until it is ready. */
  public void start() {
    spawn();
    awaitReady();
  }

  /** Starts the server unless it runs, without waiting. */
  synchronized void spawn() {
    if (closed) {
      throw new StackException(name() + " was shut down");
    }
    if (isAlive()) {
      return;
    }
    ProcessBuilder builder = new ProcessBuilder(command());
    builder
        .redirectOutput(log().toFile())
        .redirectError(Redirect.INHERIT)
        .redirectErrorStream(!launch.showErrors());
    try {
      Files.createDirectories(launch.folder());
      if (Files.exists(log())) {
        Files.move(
            log(), launch.folder().resolve("previous.log"), StandardCopyOption.REPLACE_EXISTING);
      }
      process = builder.start();
    } catch (IOException e) {
      throw new StackException("Cannot start " + name() + ": " + e.getMessage(), e);
    }
  }

  void awaitReady() {
    awaitOutput(launch.readyText());
  }

  public synchronized boolean isAlive() {
    return process != null && process.isAlive();
  }

  /** Sends SIGTERM, and waits for the end. A server that will not stop is killed. */
  public synchronized void stop() {
    if (process != null) {
      // Process.destroy() would also close the child's standard input. The child takes that for our
      // exit, and would cut a slow shutdown short.
      process.toHandle().destroy();
      process
          .onExit()
          .completeOnTimeout(process, STOP_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
          .join();
      kill();
    }
  }

  /** Sends SIGKILL, and waits for the end. */
  public synchronized void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  /** Stops the server, and prevents any later start. */
  @Override
  public synchronized void close() {
    closed = true;
    stop();
  }

  /** What the server has printed since its latest start. */
  public String output() {
    try {
      return new String(Files.readAllBytes(log()), UTF_8);
    } catch (IOException e) {
      throw new StackException("Cannot read " + log() + ": " + e.getMessage(), e);
    }
  }

  void awaitOutput(String text) {
    long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
    while (true) {
      boolean alive = isAlive();
      if (output().contains(text)) {
        return;
      }
      if (!alive) {
        throw new StackException(name() + " stopped while starting" + reason());
      }
      if (System.nanoTime() - deadline > 0) {
        throw new StackException(
            name() + " did not start in " + START_TIMEOUT.toMinutes() + " minutes" + reason());
      }
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
  }

  private String reason() {
    if (launch.showErrors()) {
      return ", for the reason above";
    }
    return output()
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("\t"))
            .reduce((earlier, later) -> later)
            .map(line -> ": " + line)
            .orElse("")
        + " (see "
        + log()
        + ")";
  }

  private List<String> command() {
    List<String> command = new ArrayList<>(IGNORING_INTERRUPTS);
    command.add(Installation.jdkTool("java"));
    command.addAll(launch.jvmOptions());
    command.addAll(
        List.of("-cp", launch.classPath() + File.pathSeparator + Installation.ownClasses()));
    command.add(ChildMain.class.getName());
    command.add(launch.folder().toString());
    command.addAll(launch.main());
    return command;
  }
}
