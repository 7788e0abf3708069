package dev.cqlgate.gateway.settings;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The HTTP port. */
public record HttpSettings(
    @Setting(
            byDefault = "127.0.0.1:8983",
            variable = "CQLGATE_HTTP",
            doc = "The address to listen on.")
        InetSocketAddress listen,
    @Setting(
            doc =
                "Names that this port goes by, beside IP addresses, localhost and the host's own.")
        List<String> hostNames,
    @Setting(
            byDefault = "1000KiB",
            min = "1KiB",
            max = "8MiB",
            doc =
                "The largest file to upload. Above the default, raise ZooKeeper's jute.maxbuffer too.")
        DataSize maxUpload,
    @Setting(
            byDefault = "16MiB",
            min = "1KiB",
            max = "256MiB",
            doc =
                "The largest body of an update or a search. Keep it within a sixteenth of the heap.")
        DataSize maxBody,
    @Setting(
            doc =
                "Origins, such as https://shop.example, whose web pages may search. None may write.")
        List<URI> readOrigins,
    @Setting(doc = "A PKCS12 or JKS file with a key and certificate. It turns HTTPS on.")
        Optional<Path> keystore,
    @Setting(doc = "The keystore's password.") Optional<Secret> keystorePassword) {
  public HttpSettings {
    for (URI origin : readOrigins) {
      if (!origin
          .toString()
          .equals(
              origin.getScheme()
                  + "://"
                  + origin.getHost()
                  + (origin.getPort() < 0 ? "" : ":" + origin.getPort()))) {
        throw new IllegalArgumentException(
            "http.read_origins takes a scheme, a host and perhaps a port, with no path or wildcard, not "
                + origin);
      }
    }
  }
}
