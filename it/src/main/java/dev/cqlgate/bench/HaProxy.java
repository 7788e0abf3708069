package dev.cqlgate.bench;

import dev.cqlgate.localstack.Ports;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** A TCP proxy that parses nothing, which shows what the extra hop alone costs. */
final class HaProxy {
  private HaProxy() {}

  /** The port that leads to Cassandra, where HAProxy is installed. */
  static Optional<Integer> start(Testbed testbed) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
        .map(folder -> Path.of(folder, "haproxy"))
        .filter(Files::isExecutable)
        .findFirst()
        .map(program -> start(program, testbed));
  }

  private static int start(Path program, Testbed testbed) {
    int port = Ports.free();
    try {
      Path config =
          Files.writeString(
              testbed.folder.resolve("haproxy.cfg"),
              """
              listen cql
                mode tcp
                maxconn 100
                timeout connect 5s
                timeout client 1h
                timeout server 1h
                bind 127.0.0.1:%d
                server cassandra 127.0.0.1:%d
              """
                  .formatted(port, testbed.cassandraPort));
      Process process =
          new ProcessBuilder(program.toString(), "-db", "-f", config.toString())
              .inheritIO()
              .start();
      testbed.onClose(process::destroy);
      while (process.isAlive() && !acceptsConnections(port)) {
        Pause.millis(50);
      }
      return port;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean acceptsConnections(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }
}
