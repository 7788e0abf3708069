package dev.cqlgate.it.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.request.Startup;
import com.datastax.oss.protocol.internal.response.Authenticate;
import dev.cqlgate.gateway.settings.Secret;
import dev.cqlgate.gateway.tls.KeyStores;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.Sessions;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.localstack.Certificates;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logins and TLS on every leg: the secured back ends have both. */
class SecurityIT {
  private static final String PASSWORD = "correct-horse-battery";

  private static Backends backends;
  private static GatewayGroup group;
  private static TestGateway gateway;
  private static Notes notes;
  private static String reader;

  @BeforeAll
  static void start() {
    backends = Backends.secured();
    group = backends.newGroup();
    gateway = group.startProcess(Map.of());
    notes = Notes.create(backends, gateway.session());
    notes.put(1, "guarded");
    notes.commit();
    reader = Names.unique("reader");
    gateway
        .session()
        .execute("CREATE ROLE " + reader + " WITH LOGIN = true AND PASSWORD = '" + PASSWORD + "'");
    gateway.session().execute(notes.cql("GRANT SELECT ON %s TO " + reader));
  }

  @AfterAll
  static void stop() {
    notes.close();
    String log = gateway.output();
    group.close();
    assertThat(log).doesNotContain(PASSWORD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"V3", "V4", "V5"})
  void aClientHasItsOwnPermissionsAndNotTheServiceAccounts(String version) {
    try (CqlSession session =
        gateway
            .pinnedSessionBuilder()
            .withAuthCredentials(reader, PASSWORD)
            .withConfigLoader(
                Sessions.config()
                    .withString(DefaultDriverOption.PROTOCOL_VERSION, version)
                    .withString(DefaultDriverOption.PROTOCOL_COMPRESSION, "lz4")
                    .build())
            .build()) {
      Notes asReader = new Notes(notes.keyspace(), session);

      Await.until(() -> assertThat(asReader.find("guarded")).containsExactly(1));
      assertThatThrownBy(() -> asReader.put(2, "refused"))
          .isInstanceOf(UnauthorizedException.class);
      assertThatThrownBy(() -> session.execute(notes.cql("DROP SEARCH INDEX ON %s")))
          .isInstanceOf(UnauthorizedException.class);
    }
  }

  @Test
  void aWrongPasswordGetsCassandrasRefusal() {
    assertThatThrownBy(
            () -> gateway.sessionBuilder().withAuthCredentials(reader, PASSWORD + "x").build())
        .isInstanceOf(AllNodesFailedException.class)
        .hasMessageContaining("password are incorrect");
  }

  @Test
  void nothingIsAnsweredBeforeTheLogin() {
    for (String cql :
        List.of(
            "SELECT count(*) FROM %s WHERE solr_query = '*:*'",
            "LIST SEARCH INDEXES", "SELECT * FROM system.local")) {
      try (RawClient client = new RawClient(gateway.cqlAddress(), 4)) {
        assertThat(client.call(new Startup())).isInstanceOf(Authenticate.class);

        RawClient.error(client.query(notes.cql(cql)), ErrorCode.PROTOCOL_ERROR);
      }
    }
  }

  @Test
  void servesTlsAndNothingElse() {
    try (TestGateway secure = group.start(tls(false));
        CqlSession session =
            secure.pinnedSessionBuilder().withSslContext(backends.clientTls()).build()) {
      assertThat(new Notes(notes.keyspace(), session).find("guarded")).containsExactly(1);
      assertThatThrownBy(() -> secure.pinnedSessionBuilder().build())
          .isInstanceOf(AllNodesFailedException.class);
    }
  }

  @Test
  void mutualTlsNeedsACertificate() throws GeneralSecurityException {
    Optional<Secret> password = Optional.of(new Secret(Certificates.PASSWORD));
    SSLContext presenting = SSLContext.getInstance("TLS");
    presenting.init(
        KeyStores.keys(backends.certificates().keystore(), password).getKeyManagers(),
        KeyStores.trust(backends.certificates().truststore(), password).getTrustManagers(),
        null);
    try (TestGateway secure = group.start(tls(true));
        CqlSession session = secure.pinnedSessionBuilder().withSslContext(presenting).build()) {
      assertThat(new Notes(notes.keyspace(), session).find("guarded")).containsExactly(1);
      assertThatThrownBy(
              () -> secure.pinnedSessionBuilder().withSslContext(backends.clientTls()).build())
          .isInstanceOf(AllNodesFailedException.class);
    }
  }

  private static Map<String, String> tls(boolean mutual) {
    Map<String, String> settings = new HashMap<>();
    settings.put("tls.keystore", backends.certificates().keystore().toString());
    settings.put("tls.keystore_password", Certificates.PASSWORD);
    if (mutual) {
      settings.put("tls.truststore", backends.certificates().truststore().toString());
      settings.put("tls.truststore_password", Certificates.PASSWORD);
    }
    return settings;
  }
}
