package dev.cqlgate.gateway.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsLoaderTest {
  @TempDir Path folder;

  @Test
  void readsEveryKindOfValue() throws IOException {
    Settings settings =
        read("""
            data_dir: /var/lib/cql gate
            dseTypeMappingVersion: 1
            cql_solr_query_paging: Driver
            cassandra:
              contact_points: [127.0.0.1:1, "[::1]:2"]
              connect_timeout: 2m
              username: indexer
              password: " 007 "
              tls:
                verify_hostname: no
            solr.urls: http://127.0.0.1:3/solr/, http://127.0.0.2:3/solr
            limits: {frame_size: 2MiB}
            """)
            .load();

    assertThat(settings.dataDir()).isEqualTo(Path.of("/var/lib/cql gate"));
    assertThat(settings.dseTypeMappingVersion()).isEqualTo(1);
    assertThat(settings.cqlSolrQueryPaging()).isEqualTo(Settings.Paging.DRIVER);
    assertThat(settings.cassandra().contactPoints())
        .map(HostPort::format)
        .containsExactly("127.0.0.1:1", "[0:0:0:0:0:0:0:1]:2");
    assertThat(settings.cassandra().connectTimeout()).isEqualTo(Duration.ofMinutes(2));
    assertThat(settings.cassandra().password()).contains(new Secret(" 007 "));
    assertThat(settings.cassandra().tls().verifyHostname()).isFalse();
    assertThat(settings.solr().urls())
        .containsExactly(
            URI.create("http://127.0.0.1:3/solr"), URI.create("http://127.0.0.2:3/solr"));
    assertThat(settings.limits().frameSize().bytes()).isEqualTo(2 << 20);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          index:~  shard: 2                   | line 2: no setting is called index.shard. Did you mean index.shards?
          shards: 2                           | line 1: no setting is called shards. Did you mean index.shards?
          dse_type_mapping_version: 1         | Did you mean dseTypeMappingVersion?
          casandra:~  keyspace: x             | line 2: no setting is called casandra.keyspace. Did you mean cassandra.keyspace?
          cassandra: 127.0.0.1:9042           | line 1: cassandra is a section, and takes no value. Did you mean cassandra.contact_points?
          data_dir:~  path: /x                | line 2: data_dir takes a value, and has no keys below it
          ~~index.shards: two                 | line 3: index.shards cannot be 'two'. Write a whole number
          index.shards: 0                     | Write at least 1
          index.shards:                       | index.shards has no value
          index.shards: [1, 2]                | takes one value, not a list
          dseTypeMappingVersion: 3            | Write at most 2
          dseTypeMappingVersion: -1           | Write at least 0
          cql_solr_query_paging: on           | Write one of off, driver
          sync.commit_timeout: 60             | Write a time with its unit
          sync.commit_timeout: 9999999999999d | Write a time with its unit
          limits.frame_size: 16MB             | Write a size such as 512KiB
          cql.listen: 9042                    | Write HOST:PORT
          cql.listen: 127.0.0.1:70000         | Write HOST:PORT
          solr.urls: localhost:8983           | such as http://127.0.0.1:8983/solr
          index.shards: 1~index:~  shards: 2  | line 3: index.shards is already set at
          index:~\tshards: 2                  | line 2, column 1: not valid YAML
          index.shards=2                      | line 1: expected lines of the form 'key: value'
          index: &a {more: *a}                | a section cannot contain itself
          ~cassandra.username: indexer        | line 2: in cassandra, a username needs a password
          """)
  void anErrorNamesTheLineAndTheFix(String lines, String complaint) {
    assertThatThrownBy(() -> read(lines.replace('~', '\n')).load())
        .isInstanceOf(StartupException.class)
        .hasMessageContainingAll("cqlgate.yaml", complaint)
        .message()
        .hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cassandra.pasword: hunter2",
        "cassandra.password: 'hunter2",
        "cassandra.password: *hunter2",
        "cassandra.password: !hunter2",
        "cassandra.password: &hunter2",
        "cassandra.password: {hunter2}",
        "cassandra.password: [hunter2, x]",
        "solr.urls: http://solr:hunter2@127.0.0.1:8983/solr"
      })
  void keepsPasswordsOutOfErrors(String line) {
    assertThatThrownBy(() -> read(line).load())
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("line")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void keepsPasswordsOutOfDescriptions() throws IOException {
    SettingsLoader loader = read("cassandra.password: hunter2");
    assertThat(loader.describe() + " " + loader.load())
        .contains("cassandra.password: (hidden)")
        .doesNotContain("hunter2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
  void readsFilesAsEditorsSaveThem(String encoding) throws IOException {
    byte[] file =
        "cassandra:\r\n  local_datacenter: Zürich\r\n".getBytes(Charset.forName(encoding));
    assertThat(read(file).load().cassandra().localDatacenter()).contains("Zürich");
  }

  @Test
  void acceptsALegacyEncodingOnlyInComments() throws IOException {
    Charset legacy = Charset.forName("windows-1252");
    assertThat(read("index.shards: 2 # Zürich".getBytes(legacy)).load().index().shards())
        .isEqualTo(2);
    assertThatThrownBy(() -> read("\ndata_dir: Zürich".getBytes(legacy)))
        .hasMessageContainingAll("line 2", "UTF-8");
  }

  @Test
  void stopsAtAMistypedVariableButNotAtAForeignOne() {
    assertThatThrownBy(() -> new SettingsLoader().variables(Map.of("CQLGATE_PASWORD", "x")))
        .hasMessage("CQLGATE_PASWORD: no such setting. Did you mean CQLGATE_PASSWORD?");
    Map<String, String> kubernetes = Map.of("CQLGATE_SERVICE_HOST", "x", "CQLGATE_PORT", "x");
    assertThat(new SettingsLoader().variables(kubernetes).load()).isEqualTo(Settings.of(Map.of()));
  }

  @Test
  void namesAFileThatIsMissing() {
    assertThatThrownBy(() -> new SettingsLoader().file(folder.resolve("none.yaml")))
        .hasMessageContainingAll("none.yaml", "does not exist");
  }

  private SettingsLoader read(String yaml) throws IOException {
    return read(yaml.getBytes(UTF_8));
  }

  private SettingsLoader read(byte[] yaml) throws IOException {
    return new SettingsLoader().file(Files.write(folder.resolve("cqlgate.yaml"), yaml));
  }
}
