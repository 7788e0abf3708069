package dev.cqlgate.gateway.backend;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.CqlSessionBuilder;
import com.datastax.oss.driver.api.core.Version;
import com.datastax.oss.driver.api.core.auth.AuthenticationException;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import com.datastax.oss.driver.api.core.context.DriverContext;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.metadata.TokenMap;
import com.datastax.oss.driver.api.core.session.ProgrammaticArguments;
import com.datastax.oss.driver.api.core.ssl.ProgrammaticSslEngineFactory;
import com.datastax.oss.driver.internal.core.context.DefaultDriverContext;
import com.datastax.oss.driver.internal.core.context.NettyOptions;
import dev.cqlgate.gateway.settings.CassandraSettings;
import dev.cqlgate.gateway.settings.CassandraTlsSettings;
import dev.cqlgate.gateway.settings.HostPort;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.tls.KeyStores;
import dev.cqlgate.indexer.cassandra.NodeErrors;
import dev.cqlgate.indexer.cassandra.ReplyLimits;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the service account's session. */
public final class CassandraSessions {
  private static final Logger LOG = LoggerFactory.getLogger(CassandraSessions.class);
  private static final int MIN_MAJOR_VERSION = 4;
  private static final int IO_THREADS = 2;
  private static final int SCHEMA_PAGE_ROWS = 500;
  private static final int MAX_REQUESTS_PER_CONNECTION = 8192;
  private static final Duration SCHEMA_DEBOUNCE = Duration.ofMillis(50);

  private static final Duration MIN_RECONNECTION_DELAY = Duration.ofMillis(250);
  private static final Duration MAX_RECONNECTION_DELAY = Duration.ofSeconds(2);

  /**
   * The keyspaces whose schema the driver loads. Its default filter would also hide a user's
   * keyspace such as {@code dse_demo}. This must be a pattern: with only exact names to exclude,
   * the driver excludes every keyspace.
   */
  private static final List<String> NON_SYSTEM_KEYSPACES =
      List.of("!/^system(_(auth|distributed|schema|traces|views|virtual_schema))?$/");

  private static final class ReplyLimitingBuilder extends CqlSessionBuilder {
    @Override
    protected DriverContext buildContext(
        DriverConfigLoader options, ProgrammaticArguments arguments) {
      return new DefaultDriverContext(options, arguments) {
        @Override
        protected NettyOptions buildNettyOptions() {
          // A twelfth of the heap, since indexing a row takes several times the row's size.
          return new ReplyLimits(this, Runtime.getRuntime().maxMemory() / 12);
        }
      };
    }
  }

  private CassandraSessions() {}

  /** Connects, or throws a {@link StartupException}. The session reconnects by itself. */
  public static CqlSession connect(CassandraSettings settings) {
    settings.contactPoints().stream()
        .filter(InetSocketAddress::isUnresolved)
        .forEach(
            named -> LOG.warn("The contact point {} does not resolve", HostPort.format(named)));
    CqlSessionBuilder builder =
        new ReplyLimitingBuilder()
            .withApplicationName("cqlgate")
            .addContactPoints(addresses(settings))
            .withConfigLoader(driverOptions(settings));
    settings.localDatacenter().ifPresent(builder::withLocalDatacenter);
    settings
        .username()
        .ifPresent(
            name -> builder.withAuthCredentials(name, settings.password().orElseThrow().value()));
    tls(settings.tls())
        .ifPresent(
            context ->
                builder.withSslEngineFactory(
                    new ProgrammaticSslEngineFactory(
                        context, null, settings.tls().verifyHostname())));
    CqlSession session;
    try {
      session = builder.build();
    } catch (AllNodesFailedException e) {
      throw new StartupException(explain(e, settings), e);
    } catch (IllegalStateException e) {
      throw new StartupException(
          "The contact points lie in several data centres. Name the one to use in cassandra.local_datacenter",
          e);
    }
    try {
      requireVersion(
          session.getMetadata().getNodes().values().stream()
              .map(Node::getCassandraVersion)
              .filter(Objects::nonNull)
              .toList());
      settings.localDatacenter().ifPresent(name -> requireDatacenter(session, name));
      requireMurmur3(session);
    } catch (StartupException e) {
      session.close();
      throw e;
    }
    return session;
  }

  /** The keys and trust for every connection to Cassandra, where TLS is on. */
  static Optional<SSLContext> tls(CassandraTlsSettings tls) {
    return tls.enabled()
        ? Optional.of(
            KeyStores.context(
                tls.keystore(), tls.keystorePassword(), tls.truststore(), tls.truststorePassword()))
        : Optional.empty();
  }

  private static List<InetSocketAddress> addresses(CassandraSettings settings) {
    if (settings.contactPoints().isEmpty()) {
      throw new StartupException(
          "No Cassandra node is named. Pass --cassandra HOST:PORT, or set cassandra.contact_points");
    }
    List<InetSocketAddress> addresses =
        settings.contactPoints().stream()
            .flatMap(named -> ContactPointPolicy.resolve(named).stream())
            .toList();
    if (addresses.isEmpty()) {
      throw new StartupException(
          "No host of "
              + String.join(", ", names(settings))
              + " resolves. Check the names in --cassandra");
    }
    return addresses;
  }

  private static List<String> names(CassandraSettings settings) {
    return settings.contactPoints().stream().map(HostPort::format).toList();
  }

  private static DriverConfigLoader driverOptions(CassandraSettings settings) {
    return DriverConfigLoader.programmaticBuilder()
        .withClass(DefaultDriverOption.LOAD_BALANCING_POLICY_CLASS, ContactPointPolicy.class)
        .withStringList(ContactPointPolicy.NAMES, names(settings))
        // With version 5, the driver would buffer a reply of any length in direct memory.
        .withString(DefaultDriverOption.PROTOCOL_VERSION, "V4")
        .withInt(DefaultDriverOption.REQUEST_PAGE_SIZE, settings.pageSize())
        .withInt(
            DefaultDriverOption.METADATA_SCHEMA_REQUEST_PAGE_SIZE,
            Math.min(SCHEMA_PAGE_ROWS, settings.pageSize()))
        .withDuration(DefaultDriverOption.CONFIG_RELOAD_INTERVAL, Duration.ZERO)
        .withDuration(DefaultDriverOption.CONNECTION_CONNECT_TIMEOUT, settings.connectTimeout())
        .withDuration(DefaultDriverOption.CONNECTION_INIT_QUERY_TIMEOUT, settings.connectTimeout())
        .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, settings.requestTimeout())
        .withDuration(
            DefaultDriverOption.METADATA_SCHEMA_REQUEST_TIMEOUT, settings.requestTimeout())
        .withStringList(
            DefaultDriverOption.METADATA_SCHEMA_REFRESHED_KEYSPACES, NON_SYSTEM_KEYSPACES)
        // With the default of a second, an index would see each schema change that late.
        .withDuration(DefaultDriverOption.METADATA_SCHEMA_WINDOW, SCHEMA_DEBOUNCE)
        .withDuration(DefaultDriverOption.RECONNECTION_BASE_DELAY, MIN_RECONNECTION_DELAY)
        .withDuration(DefaultDriverOption.RECONNECTION_MAX_DELAY, MAX_RECONNECTION_DELAY)
        .withInt(DefaultDriverOption.CONNECTION_MAX_REQUESTS, MAX_REQUESTS_PER_CONNECTION)
        .withBoolean(DefaultDriverOption.REQUEST_LOG_WARNINGS, false)
        .withBoolean(DefaultDriverOption.CONNECTION_WARN_INIT_ERROR, false)
        .withBoolean(DefaultDriverOption.NETTY_DAEMON, true)
        .withInt(DefaultDriverOption.NETTY_IO_SIZE, IO_THREADS)
        .withInt(DefaultDriverOption.NETTY_ADMIN_SIZE, 1)
        .withInt(DefaultDriverOption.NETTY_IO_SHUTDOWN_QUIET_PERIOD, 0)
        .withInt(DefaultDriverOption.NETTY_ADMIN_SHUTDOWN_QUIET_PERIOD, 0)
        .build();
  }

  static void requireVersion(List<Version> nodeVersions) {
    for (Version version : nodeVersions) {
      if (version.getMajor() < MIN_MAJOR_VERSION) {
        throw new StartupException(
            "A Cassandra node runs version "
                + version
                + ", and cqlgate needs 4.0 or later. Upgrade every node first");
      }
    }
  }

  private static void requireMurmur3(CqlSession session) {
    String partitioner =
        session.getMetadata().getTokenMap().map(TokenMap::getPartitionerName).orElse("Murmur3");
    if (!partitioner.contains("Murmur3")) {
      throw new StartupException(
          "Cassandra uses " + partitioner + ", and cqlgate works only with Murmur3Partitioner.");
    }
  }

  private static void requireDatacenter(CqlSession session, String name) {
    Set<String> known = new TreeSet<>();
    session
        .getMetadata()
        .getNodes()
        .values()
        .forEach(node -> known.add(String.valueOf(node.getDatacenter())));
    if (!known.contains(name)) {
      throw new StartupException(
          "Cassandra has no data centre "
              + name
              + ". Set cassandra.local_datacenter to one of "
              + known);
    }
  }

  private static String explain(AllNodesFailedException failure, CassandraSettings settings) {
    List<Throwable> causes = new ArrayList<>();
    NodeErrors.of(failure).forEach(error -> addCauses(error, causes));
    if (causes.stream().anyMatch(AuthenticationException.class::isInstance)) {
      return settings
          .username()
          .map(
              name ->
                  "Cassandra refused the login of "
                      + name
                      + ". Check --username and the password in CQLGATE_PASSWORD")
          .orElse(
              "Cassandra needs a login. Pass the service account's --username, with its password in CQLGATE_PASSWORD");
    }
    String nodes = String.join(", ", names(settings));
    Throwable reason =
        causes.stream()
            .filter(cause -> cause instanceof ConnectException || cause instanceof SSLException)
            .findFirst()
            .orElse(causes.isEmpty() ? failure : causes.get(causes.size() - 1));
    String advice =
        reason instanceof ConnectException
            ? "Check that it runs, and the address in --cassandra"
            : "Check that this is its CQL port, and the cassandra.tls settings";
    String message = Objects.requireNonNullElse(reason.getMessage(), "it closed the connection");
    return "Cannot reach Cassandra at "
        + nodes
        + " ("
        + message.lines().findFirst().orElse("")
        + "). "
        + advice;
  }

  /** The driver attaches a failed connection attempt as a suppressed exception. */
  private static void addCauses(@Nullable Throwable error, List<Throwable> causes) {
    if (error != null && !causes.contains(error)) {
      causes.add(error);
      Arrays.stream(error.getSuppressed()).forEach(suppressed -> addCauses(suppressed, causes));
      addCauses(error.getCause(), causes);
    }
  }
}
