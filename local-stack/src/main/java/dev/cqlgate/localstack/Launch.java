package dev.cqlgate.localstack;

import java.nio.file.Path;
import java.util.List;

/**
 * How to start one JVM.
 *
 * @param folder where its log is kept
 * @param main the main class and its arguments
 * @param readyText what it prints once it is ready
 * @param showErrors whether its standard error goes to ours, and not to its log
 */
public record Launch(
    String name,
    Path folder,
    List<String> jvmOptions,
    String classPath,
    List<String> main,
    String readyText,
    boolean showErrors) {

  /** The file that takes the JVM's output. */
  Path log() {
    return folder.resolve("output.log");
  }
}
