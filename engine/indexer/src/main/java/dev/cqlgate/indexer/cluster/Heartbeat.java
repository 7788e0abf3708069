package dev.cqlgate.indexer.cluster;

import com.fasterxml.jackson.annotation.JsonInclude;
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
 * What a gateway tells the others, as JSON. A later format may add properties, but may not change
 * the meaning of these, so gateways of two releases can work together during an upgrade.
 *
 * @param run differs for each start of the gateway
 * @param round see {@link GroupMembership#sinceNow}
 * @param stopped true in the last report before a clean stop
 * @param serving whether drivers should use it
 * @param revision of the catalog, as the gateway knows it
 * @param watched the revision for which all its writes are marked, those in flight included
 * @param backlogs by Cassandra's id of the table; indexes with nothing to tell are left out
 * @param written the tables that it may write before its next report; null for any
 */
public record Heartbeat(
    UUID run,
    long round,
    boolean stopped,
    @Nullable Place place,
    boolean serving,
    long revision,
    long watched,
    Map<UUID, Backlog> backlogs,
    @Nullable Set<UUID> written) {

  private static final int FORMAT = 1;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .build();

  /** Stands for a gateway that runs and of which nothing is known, so all wait for it. */
  private static final Heartbeat UNREADABLE =
      new Heartbeat(new UUID(0, 0), 0, false, null, false, 0, 0, Map.of(), null);

  public Heartbeat {
    backlogs = Map.copyOf(backlogs);
  }

  /** The stored form of a {@link Member.Address}. The host is an IP address. */
  public record Place(String host, int port, String dataCentre, @Nullable UUID besideNode) {
    static Place of(Member.Address address) {
      InetSocketAddress cql = address.cql();
      return new Place(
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
      Heartbeat report = JSON.readValue(json, Heartbeat.class);
      return report == null ? UNREADABLE : report;
    } catch (JsonProcessingException damaged) {
      return UNREADABLE;
    }
  }

  String toJson() {
    return JSON.<ObjectNode>valueToTree(this).put("format", FORMAT).toString();
  }
}
