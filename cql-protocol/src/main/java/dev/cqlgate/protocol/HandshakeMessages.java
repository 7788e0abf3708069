package dev.cqlgate.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The messages that set a connection up: OPTIONS, STARTUP, the login and REGISTER. */
public final class HandshakeMessages {
  public static final String COMPRESSION = "COMPRESSION";

  private static final String CQL_VERSION = "CQL_VERSION";
  private static final String PROTOCOL_VERSIONS = "PROTOCOL_VERSIONS";
  private static final Set<String> OUR_VERSIONS = Set.of("3/v3", "4/v4", "5/v5");

  private HandshakeMessages() {}

  public static Map<String, String> startupOptions(Envelope startup) {
    return Wire.readRequest(startup, in -> new LinkedHashMap<>(Wire.CODEC.readStringMap(in)));
  }

  public static Envelope startup(int version, Map<String, String> options) {
    byte[] body = Wire.write(128, out -> Wire.CODEC.writeStringMap(options, out));
    return new Envelope(version, 0, 0, Opcode.STARTUP, body);
  }

  public static Envelope plainStartup(int version) {
    return startup(version, Map.of(CQL_VERSION, "3.0.0", "DRIVER_NAME", "cqlgate"));
  }

  /**
   * Cassandra's SUPPORTED, cut down to what the gateway can keep. Other servers offer more, such as
   * a second port, which would lead a driver around the gateway.
   */
  public static Envelope allowListed(Envelope supported) {
    Map<String, List<String>> offered =
        Wire.read(
            supported,
            in -> {
              ReplyHead.decode(in, supported);
              return Wire.CODEC.readStringMultimap(in);
            });
    Map<String, List<String>> kept = new LinkedHashMap<>();
    offered.forEach(
        (key, values) -> {
          switch (key) {
            case CQL_VERSION -> kept.put(key, values);
            case PROTOCOL_VERSIONS ->
                kept.put(key, values.stream().filter(OUR_VERSIONS::contains).toList());
            default -> {}
          }
        });
    kept.put(COMPRESSION, List.of("snappy", "lz4"));
    return supported.withBody(0, Wire.write(128, out -> Wire.CODEC.writeStringMultimap(kept, out)));
  }

  /** The class name in an AUTHENTICATE. */
  public static String authenticator(Envelope authenticate) {
    return Wire.read(
        authenticate,
        in -> {
          ReplyHead.decode(in, authenticate);
          return Wire.readString(in);
        });
  }

  /** The user of a SASL PLAIN token, which Cassandra reads from the end: NUL user NUL password. */
  public static Optional<String> user(Envelope authResponse) {
    return Wire.readRequest(authResponse, in -> Optional.ofNullable(Wire.readBytes(in)))
        .map(token -> UTF_8.decode(token).toString().split("\0", -1))
        .filter(parts -> parts.length == 3)
        .map(parts -> parts[1]);
  }

  public static Envelope passwordLogin(int version, String user, String password) {
    ByteBuffer token = UTF_8.encode("\0" + user + "\0" + password);
    byte[] body = Wire.write(64, out -> Wire.CODEC.writeBytes(token, out));
    return new Envelope(version, 0, 0, Opcode.AUTH_RESPONSE, body);
  }

  /** The event types in a REGISTER. */
  public static List<String> eventTypes(Envelope register) {
    return Wire.readRequest(register, Wire.CODEC::readStringList);
  }
}
