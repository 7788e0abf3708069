package dev.cqlgate.it.solrapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Checkout;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * The same products in an indexed table, and in a plain Solr collection of one shard. They are made
 * once for all tests, so no test may change them.
 */
final class Products {
  static final int COUNT = 120;
  static final String FOLDER = "it/src/test/resources/differential";

  private static final List<String> FILES = List.of("schema.xml", "solrconfig.xml");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> WORDS =
      List.of(
          ("tea green black leaf blend mountain jasmine smoky morning roasted garden spring sweet"
                  + " bitter floral oolong mint lemon ginger honey cup pot kettle harvest valley"
                  + " river amber golden silver needle pearl cloud stone wild gentle bold")
              .split(" "));
  private static final Map<Integer, URI> CORES = new HashMap<>();
  private static URI plain;

  private Products() {}

  /** The gateway's URL of the index, such as {@code .../solr/ks.products}. */
  static synchronized URI core(int shards) {
    return CORES.computeIfAbsent(shards, Products::createIndex);
  }

  /** Solr's URL of the plain collection. */
  static synchronized URI plain() {
    if (plain == null) {
      plain = createCollection();
    }
    return plain;
  }

  private static URI createIndex(int shards) {
    Backends backends = Backends.plain();
    TestGateway gateway =
        shards == 1
            ? backends.gateway()
            : backends.newGroup().start(Map.of("index.shards", Integer.toString(shards)));
    String table = backends.newKeyspace() + ".products";
    CqlSession session = gateway.session();
    session.execute(
        ("CREATE TABLE %s (id text PRIMARY KEY, name text, body text, notes list<text>, brand text,"
                + " kind text, tags set<text>, price double, rating float, stock int, sold bigint,"
                + " added timestamp, active boolean, spot text, attr_ map<text, text>)")
            .formatted(table));
    for (String file : FILES) {
      post(gateway.url("/solr/resource/" + table + "/" + file), "text/xml", bytesOf(file));
    }
    require(Http.get(gateway.url("/solr/admin/cores?action=CREATE&name=" + table)));
    PreparedStatement insert = session.prepare("INSERT INTO " + table + " JSON ?");
    for (ObjectNode product : products()) {
      ObjectNode attributes = JSON.createObjectNode();
      for (String key : List.of("attr_colour", "attr_size")) {
        Optional.ofNullable(product.remove(key)).ifPresent(value -> attributes.set(key, value));
      }
      session.execute(insert.bind(product.set("attr_", attributes).toString()));
    }
    session.execute("COMMIT SEARCH INDEX ON " + table);
    return gateway.url("/solr/" + table);
  }

  private static URI createCollection() {
    Backends backends = Backends.plain();
    URI solr = backends.solrUrls().get(0);
    String name = "plain_" + UUID.randomUUID().toString().substring(0, 8);
    post(
        URI.create(solr + "/admin/configs?action=UPLOAD&name=" + name),
        "application/octet-stream",
        zippedFiles());
    require(
        Http.get(
            URI.create(
                "%s/admin/collections?action=CREATE&numShards=1&name=%s&collection.configName=%s"
                    .formatted(solr, name, name))));
    post(
        URI.create(solr + "/" + name + "/update?commit=true"),
        "application/json",
        JSON.valueToTree(products()).toString().getBytes(UTF_8));
    return URI.create(solr + "/" + name);
  }

  /** Some lack a brand, a rating, tags, notes or attributes. */
  private static List<ObjectNode> products() {
    Random random = new Random(7);
    List<ObjectNode> products = new ArrayList<>();
    for (int i = 0; i < COUNT; i++) {
      ObjectNode product = JSON.createObjectNode().put("id", "p%03d".formatted(i));
      product.put("name", sentence(random, 2 + random.nextInt(2)));
      product.put(
          "body",
          Stream.generate(() -> sentence(random, 4 + random.nextInt(8)) + ".")
              .limit(1 + random.nextInt(6))
              .collect(Collectors.joining(" ")));
      product.put("kind", List.of("black", "green", "herbal", "white tea").get(skewed(random, 4)));
      product.put("price", random.nextInt(2_000) / 4.0).put("stock", random.nextInt(12));
      product.put("sold", 5_000_000_000L + random.nextInt(1_000)).put("active", i % 3 > 0);
      product.put(
          "added", Instant.ofEpochSecond(1_600_000_000 + random.nextInt(60_000_000)).toString());
      product.put("spot", (47 + random.nextInt(16) / 8.0) + "," + (15 + random.nextInt(16) / 8.0));
      if (i % 10 > 0) {
        product.put("brand", "Brand " + (char) ('A' + skewed(random, 9)));
      }
      if (i % 4 > 0) {
        product.put("rating", random.nextInt(11) / 2f);
      }
      if (i % 5 > 0) {
        Stream<String> tags = Stream.generate(() -> WORDS.get(skewed(random, 8))).limit(3);
        product.set("tags", JSON.valueToTree(tags.distinct().sorted().toList()));
      }
      if (i % 2 > 0) {
        product.putArray("notes").add(sentence(random, 4)).add(sentence(random, 3) + " <b> & co");
        product.put("attr_colour", List.of("red", "blue", "grey").get(random.nextInt(3)));
        product.put("attr_size", List.of("S", "L").get(random.nextInt(2)));
      }
      products.add(product);
    }
    return products;
  }

  private static String sentence(Random random, int words) {
    String text =
        Stream.generate(() -> WORDS.get(skewed(random, WORDS.size())))
            .limit(words)
            .collect(Collectors.joining(" "));
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private static int skewed(Random random, int bound) {
    return Math.min(random.nextInt(bound), random.nextInt(bound));
  }

  private static byte[] zippedFiles() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String file : FILES) {
        zip.putNextEntry(new ZipEntry(file));
        zip.write(bytesOf(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static byte[] bytesOf(String file) {
    return Checkout.text(FOLDER + "/" + file).getBytes(UTF_8);
  }

  private static void post(URI url, String type, byte[] body) {
    require(
        Http.send(
            HttpRequest.newBuilder(url)
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body))));
  }

  private static void require(HttpResponse<String> reply) {
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
  }
}
