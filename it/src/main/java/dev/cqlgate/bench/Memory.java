package dev.cqlgate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAccumulator;

/** Holds idle connections open for the whole run, and watches the gateway's memory meanwhile. */
final class Memory {
  private static final int IDLE_CONNECTIONS = 1000;
  private static final double MEGABYTE = 1 << 20;

  /** A version 4 STARTUP with CQL_VERSION 3.0.0. */
  private static final byte[] STARTUP =
      HexFormat.of()
          .parseHex("040000010100000016" + "0001000b43514c5f56455253494f4e0005332e302e30");

  private static final byte[] OPTIONS = HexFormat.of().parseHex("040000010500000000");

  private final URI metrics;
  private final List<Socket> idle = new ArrayList<>();
  private final DoubleAccumulator heap = new DoubleAccumulator(Math::max, 0);
  private final DoubleAccumulator direct = new DoubleAccumulator(Math::max, 0);
  private final Future<?> watching;

  Memory(Testbed testbed) throws IOException {
    metrics = URI.create("http://127.0.0.1:" + testbed.httpPort + "/metrics");
    while (idle.size() < IDLE_CONNECTIONS) {
      idle.add(new Socket(InetAddress.getLoopbackAddress(), testbed.gatewayPort));
      Checks.expect("The reply", Opcode.READY, exchange(idle.get(idle.size() - 1), STARTUP));
    }
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    testbed.onClose(timer::shutdownNow);
    watching = timer.scheduleWithFixedDelay(this::sample, 0, 2, TimeUnit.SECONDS);
  }

  /** Checks that every idle connection still answers, and closes it. */
  Figure finish() throws IOException {
    Checks.expect("Whether every sample was taken", true, watching.cancel(false));
    for (Socket socket : idle) {
      try (socket) {
        Checks.expect("The reply", Opcode.SUPPORTED, exchange(socket, OPTIONS));
      }
    }
    return new Figure(
        "Peak memory, with %,d idle connections".formatted(IDLE_CONNECTIONS),
        "%.0f MB of heap (garbage included), %.0f MB direct".formatted(heap.get(), direct.get()),
        "256 MB and 128 MB",
        heap.get() <= 256 && direct.get() <= 128);
  }

  private void sample() {
    try (InputStream page = metrics.toURL().openStream()) {
      List<String> lines = new String(page.readAllBytes(), UTF_8).lines().toList();
      heap.accumulate(megabytes(lines, "cqlgate_jvm_memory_used_bytes{area=\"heap\""));
      direct.accumulate(megabytes(lines, "cqlgate_jvm_buffer_memory_used_bytes{id=\"direct\""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double megabytes(List<String> lines, String series) {
    return lines.stream()
            .filter(line -> line.startsWith(series))
            .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
            .reduce(Double::sum)
            .orElseThrow()
        / MEGABYTE;
  }

  /** The opcode of the reply. */
  private static int exchange(Socket socket, byte[] request) throws IOException {
    socket.getOutputStream().write(request);
    DataInputStream reply = new DataInputStream(socket.getInputStream());
    reply.skipNBytes(4);
    int opcode = reply.readUnsignedByte();
    reply.skipNBytes(reply.readInt());
    return opcode;
  }
}
