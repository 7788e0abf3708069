package dev.cqlgate.indexer.cluster;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The state that a gateway publishes to the others, as JSON. A later format may add properties, but
 * may not change the names or meanings of these, so that two releases can run together during an
 * upgrade.
 *
 * @param run differs for each start of the gateway
 * @param round see {@link Rounds}
 * @param stopped true in the last heartbeat before a clean stop
 * @param serving whether drivers should use it
 * @param revision the catalog revision that the gateway knows
 * @param journalledRevision see {@link CatalogRevisions#journalled}
 * @param backlogs by Cassandra's id of the table; idle indexes are left out
 * @param writtenTables the tables that it may write before its next heartbeat; null for any
 */
public record Heartbeat(
    UUID run,
    long round,
    boolean stopped,
    @JsonProperty("place") @Nullable StoredAddress address,
    boolean serving,
    long revision,
    @JsonProperty("watched") long journalledRevision,
    Map<UUID, Backlog> backlogs,
    @JsonProperty("written") @Nullable Set<UUID> writtenTables) {

  private static final int FORMAT = 1;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .build();

  /**
   * Replaces a damaged heartbeat. It shows a running gateway that knows nothing, so all wait for
   * it.
   */
  private static final Heartbeat UNREADABLE =
      new Heartbeat(new UUID(0, 0), 0, false, null, false, 0, 0, Map.of(), null);

  public Heartbeat {
    backlogs = Map.copyOf(backlogs);
  }

  /** The stored form of a {@link Member.Address}. The host is an IP address. */
  public record StoredAddress(String host, int port, String dataCentre, @Nullable UUID besideNode) {
    static StoredAddress of(Member.Address address) {
      InetSocketAddress cql = address.cql();
      return new StoredAddress(
          cql.getAddress().getHostAddress(),
          cql.getPort(),
          address.dataCentre(),
          address.besideNode());
    }

    Member.Address toAddress() {
      return new Member.Address(new InetSocketAddress(host, port), dataCentre, besideNode);
    }

    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  static Heartbeat parse(String json) {
    try {
      Heartbeat heartbeat = JSON.readValue(json, Heartbeat.class);
      return heartbeat == null ? UNREADABLE : heartbeat;
    } catch (JsonProcessingException damaged) {
      return UNREADABLE;
    }
  }

  String toJson() {
    return JSON.<ObjectNode>valueToTree(this).put("format", FORMAT).toString();
  }
}
