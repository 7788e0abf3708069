package dev.cqlgate.localstack;

import com.google.errorprone.annotations.ThreadSafe;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds and checks ports on loopback. */
@ThreadSafe
public final class Ports {
  private static final Set<Integer> ALLOCATED = ConcurrentHashMap.newKeySet();

  private Ports() {}

  /** A port that nothing listens on, and that no earlier call gave. */
  public static int free() {
    while (true) {
      try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        if (ALLOCATED.add(socket.getLocalPort())) {
          return socket.getLocalPort();
        }
      } catch (IOException e) {
        throw new StackException("Cannot listen on a loopback port: " + e.getMessage(), e);
      }
    }
  }

  /**
   * Throws if the port is not available, with a message that names the flag for choosing another.
   */
  public static void requireFree(int port, String flag) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    } catch (IOException e) {
      throw new StackException(
          "Cannot listen on port %d (%s). Stop what uses it, or choose another port with %s"
              .formatted(port, e.getMessage(), flag),
          e);
    }
  }
}
