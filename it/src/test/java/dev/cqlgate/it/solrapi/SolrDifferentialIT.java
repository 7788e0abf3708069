package dev.cqlgate.it.solrapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cqlgate.it.fixture.Checkout;
import dev.cqlgate.it.fixture.Http;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * The gateway and plain Solr must give the same answers to the requests in {@link Products#FOLDER}.
 * The property {@code it.requests} picks one of its files.
 */
class SolrDifferentialIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String ONE_SHARD = "1 ";

  /** Sums are rounded differently in another order. */
  private static final double TOLERANCE = 1e-5;

  @TestFactory
  Stream<DynamicTest> answersAsSolrDoes() {
    return Checkout.list(Products.FOLDER, System.getProperty("it.requests", "") + ".txt").stream()
        .flatMap(file -> Checkout.text(file).lines())
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> DynamicTest.dynamicTest(line, () -> compare(line)));
  }

  private static void compare(String line) throws IOException {
    boolean oneShard = line.startsWith(ONE_SHARD);
    String request = oneShard ? line.substring(ONE_SHARD.length()) : line;
    JsonNode expected = answer(Products.plain(), request);
    for (int shards : oneShard ? List.of(1) : List.of(1, 3)) {
      List<String> differences = new ArrayList<>();
      collect("", expected, answer(Products.core(shards), request), differences);
      assertThat(differences.stream().limit(5)).as("%s, on %d shards", request, shards).isEmpty();
    }
  }

  private static JsonNode answer(URI core, String request) throws IOException {
    String[] targetAndBody = request.split(" <<< ", 2);
    String[] pathAndQuery = targetAndBody[0].split("\\?", 2);
    StringJoiner query = new StringJoiner("&", "?", "").add("wt=json");
    for (String pair :
        pathAndQuery.length == 1 ? new String[0] : pathAndQuery[1].split("&(?=[\\w.]+=)", -1)) {
      query.add(URLEncoder.encode(pair, UTF_8).replaceFirst("%3D", "="));
    }
    HttpRequest.Builder http = HttpRequest.newBuilder(URI.create(core + pathAndQuery[0] + query));
    if (targetAndBody.length > 1) {
      http.header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(targetAndBody[1]));
    }
    HttpResponse<String> reply = Http.send(http);
    assertThat(reply.statusCode()).as("%s%s: %s", core, request, reply.body()).isEqualTo(200);
    return ((ObjectNode) JSON.readTree(reply.body())).without("responseHeader");
  }

  private static void collect(String path, JsonNode solr, JsonNode ours, List<String> differences) {
    if (solr.isObject() && ours.isObject()) {
      Set<String> names = new TreeSet<>();
      solr.fieldNames().forEachRemaining(names::add);
      ours.fieldNames().forEachRemaining(names::add);
      names.forEach(
          name -> collect(path + "." + name, solr.path(name), ours.path(name), differences));
    } else if (solr.isArray() && ours.isArray() && solr.size() == ours.size()) {
      for (int i = 0; i < solr.size(); i++) {
        collect(path + "." + i, solr.get(i), ours.get(i), differences);
      }
    } else if (!solr.equals(ours) && !areClose(solr, ours)) {
      differences.add("%n%s: Solr has %.400s, and the gateway %.400s".formatted(path, solr, ours));
    }
  }

  private static boolean areClose(JsonNode solr, JsonNode ours) {
    return solr.isDouble()
        && ours.isDouble()
        && Math.abs(solr.asDouble() - ours.asDouble())
            <= TOLERANCE * Math.max(1, Math.abs(solr.asDouble()));
  }
}
