package dev.cqlgate.cli;

import dev.cqlgate.gateway.settings.SettingsLoader;
import dev.cqlgate.gateway.settings.StartupException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a gateway's settings. */
final class SettingsFlags {
  @Option(
      names = "--cassandra",
      paramLabel = "HOST:PORT[,...]",
      description = "Some of the Cassandra cluster's nodes.")
  private List<String> cassandra = new ArrayList<>();

  @Option(
      names = "--solr",
      paramLabel = "URL[,...]",
      description = "The SolrCloud nodes, such as http://solr1:8983/solr.")
  private List<String> solr = new ArrayList<>();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "The address for CQL clients (default: 127.0.0.1:9042).")
  private @Nullable String listen;

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      description = "The address for HTTP (default: 127.0.0.1:8983).")
  private @Nullable String http;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The folder for the journal (default: cqlgate-data).")
  private @Nullable String dataDir;

  @Option(
      names = "--username",
      paramLabel = "USER",
      description = "The service account. Its password comes from CQLGATE_PASSWORD or the file.")
  private @Nullable String username;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML settings file, such as conf/cqlgate.yaml (default: CQLGATE_CONFIG).")
  private @Nullable Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Any other setting, such as index.shards=2. May be repeated.")
  private List<String> others = new ArrayList<>();

  /** The file, overridden by the environment, overridden by the flags. */
  SettingsLoader gather(Map<String, String> environment) {
    SettingsLoader loader = new SettingsLoader();
    String namedFile = environment.getOrDefault(SettingsLoader.FILE_VARIABLE, "");
    if (file != null || !namedFile.isEmpty()) {
      loader.file(file != null ? file : Path.of(namedFile));
    }
    loader.variables(environment);
    for (String setting : others) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2) {
        throw new StartupException("--set " + setting + " has no value. Write --set KEY=VALUE");
      }
      loader.flag("--set", parts[0].strip(), parts[1]);
    }
    apply(loader, "--cassandra", "cassandra.contact_points", joined(cassandra));
    apply(loader, "--solr", "solr.urls", joined(solr));
    apply(loader, "--listen", "cql.listen", listen);
    apply(loader, "--http", "http.listen", http);
    apply(loader, "--data-dir", "data_dir", dataDir);
    apply(loader, "--username", "cassandra.username", username);
    return loader;
  }

  private static void apply(SettingsLoader loader, String flag, String key, @Nullable String text) {
    if (text != null) {
      loader.flag(flag, key, text);
    }
  }

  private static @Nullable String joined(List<String> values) {
    return values.isEmpty() ? null : String.join(",", values);
  }
}
