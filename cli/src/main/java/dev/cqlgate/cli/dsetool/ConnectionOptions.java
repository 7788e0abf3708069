package dev.cqlgate.cli.dsetool;

import dev.cqlgate.cli.client.GatewayClient;
import dev.cqlgate.gateway.settings.Secret;
import dev.cqlgate.gateway.tls.KeyStores;
import io.netty.util.NetUtil;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the gateway's address, TLS and the login. */
final class ConnectionOptions {
  private static final GatewayClient.Hints HINTS =
      new GatewayClient.Hints("-h and --http-port", "Pass -l ROLE -p PASSWORD");

  @Option(
      names = {"-h", "--host"},
      paramLabel = "HOST",
      description = "The gateway's host. Default: ${DEFAULT-VALUE}.")
  private String host = "127.0.0.1";

  @Option(
      names = {"--http-port", "-s", "--port"},
      paramLabel = "N",
      description = "The gateway's HTTP port. Default: ${DEFAULT-VALUE}.")
  private int port = 8983;

  @Option(
      names = {"-l", "--username"},
      paramLabel = "USER",
      defaultValue = "${env:DSE_USERNAME}",
      description = "A Cassandra role, where a login is needed. Or set DSE_USERNAME.")
  private @Nullable String username;

  @Option(
      names = {"-p", "--password"},
      paramLabel = "PASSWORD",
      description = "Its password. Or set DSE_PASSWORD.")
  private @Nullable String password;

  @Option(names = "--ssl", arity = "0..1", paramLabel = "true|false", description = "Use HTTPS.")
  private boolean ssl;

  @Option(
      names = "--truststore-path",
      paramLabel = "FILE",
      description = "The certificates to trust. It implies --ssl.")
  private @Nullable Path truststore;

  @Option(
      names = "--truststore-password",
      paramLabel = "PASSWORD",
      description = "That file's password.")
  private @Nullable String truststorePassword;

  @Option(
      names = {
        "-j",
        "--jmxport",
        "-a",
        "--jmxusername",
        "-b",
        "--jmxpassword",
        "-c",
        "--cassandra_port"
      },
      hidden = true)
  private List<String> otherPorts = new ArrayList<>();

  GatewayClient open(PrintStream err) {
    if (!otherPorts.isEmpty()) {
      err.println(
          "Warning: the options for JMX and Cassandra's port have no effect, because the gateway is reached by HTTP.");
    }
    Optional<SSLContext> tls =
        Optional.ofNullable(truststore)
            .map(
                file ->
                    KeyStores.context(
                        Optional.empty(),
                        Optional.empty(),
                        Optional.of(file),
                        Optional.ofNullable(truststorePassword).map(Secret::new)));
    String scheme = ssl || tls.isPresent() ? "https://" : "http://";
    return new GatewayClient(
        scheme + NetUtil.toSocketAddressString(host, port), login(), tls, HINTS);
  }

  private Optional<String> login() {
    String secret = password == null ? System.getenv("DSE_PASSWORD") : password;
    if (username == null ? password != null : secret == null) {
      throw new UsageException("A login needs both -l USER and -p PASSWORD");
    }
    return Optional.ofNullable(username).map(user -> user + ":" + secret);
  }
}
