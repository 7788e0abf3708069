package dev.cqlgate.gateway.http.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An HTTP client that sends exactly the bytes it is given, and parses replies without Netty. */
final class RawHttpClient implements AutoCloseable {
  /** Header names are in lower case. */
  record Reply(int status, Map<String, String> headers, String body) {}

  private final Socket socket;
  private final InputStream in;

  RawHttpClient(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(20_000);
    in = new BufferedInputStream(socket.getInputStream());
  }

  /** The head of an HTTP/1.1 request. */
  static String head(String methodAndTarget, String... headers) {
    return methodAndTarget
        + " HTTP/1.1\r\nHost: localhost\r\n"
        + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining())
        + "\r\n";
  }

  void send(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  Reply exchange(String request) throws IOException {
    send(request);
    return read();
  }

  Reply read() throws IOException {
    Reply head = readHead();
    String length = head.headers().get("content-length");
    StringBuilder body = new StringBuilder();
    if (length != null) {
      body.append(readText(Integer.parseInt(length)));
    } else if (head.headers().containsKey("transfer-encoding")) {
      for (String chunk = readChunk(); !chunk.isEmpty(); chunk = readChunk()) {
        body.append(chunk);
      }
    } else if (head.status() != 100) {
      body.append(readText(Integer.MAX_VALUE));
    }
    return new Reply(head.status(), head.headers(), body.toString());
  }

  Reply readHead() throws IOException {
    int status = Integer.parseInt(readLine().split(" ", 3)[1]);
    Map<String, String> headers = new HashMap<>();
    for (String line = readLine(); !line.isEmpty(); line = readLine()) {
      String[] parts = line.split(": ", 2);
      headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1]);
    }
    return new Reply(status, headers, "");
  }

  String readChunk() throws IOException {
    String chunk = readText(Integer.parseInt(readLine(), 16));
    readLine();
    return chunk;
  }

  /** Waits for the next byte, and tells whether the server ended the connection instead. */
  boolean isAtEnd() throws IOException {
    return in.read() < 0;
  }

  void shutdownOutput() throws IOException {
    socket.shutdownOutput();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private String readText(int length) throws IOException {
    return new String(in.readNBytes(length), ISO_8859_1);
  }

  private String readLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      line.write(next);
    }
    return line.toString(ISO_8859_1).stripTrailing();
  }
}
