package dev.cqlgate.bench;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import dev.cqlgate.bench.Corpus.Article;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the gateway costs traffic that has nothing to do with search. */
record RelayContests(Testbed testbed, Articles table, int rows, Duration round) {
  private static final int IN_FLIGHT = 32;
  private static final double TARGET = 0.70;
  private static final String DIRECT = "Cassandra, direct";

  List<Contest> reads() {
    Optional<Integer> proxy = HaProxy.start(testbed);
    return List.of(reads("V4", proxy), reads("V5", proxy));
  }

  Contest writes() {
    Articles plain = Articles.empty(testbed.cassandra, "plain");
    List<Article> articles = IntStream.range(0, 10_000).mapToObj(Corpus::article).toList();
    return new Contest("Writes, no index", TARGET)
        .with(DIRECT, writing(plain, testbed.cassandra, articles))
        .with(Contest.GATEWAY, writing(plain, testbed.gateway, articles));
  }

  private Contest reads(String protocol, Optional<Integer> proxy) {
    Contest contest =
        new Contest("Point reads, " + protocol.toLowerCase(Locale.ROOT), TARGET)
            .with(DIRECT, reading(testbed.connect(testbed.cassandraPort, protocol)))
            .with(Contest.GATEWAY, reading(testbed.connect(testbed.gatewayPort, protocol)));
    proxy.ifPresent(
        port -> contest.with("HAProxy, TCP mode", reading(testbed.connect(port, protocol))));
    return contest;
  }

  private Supplier<Sample> reading(CqlSession session) {
    PreparedStatement select = session.prepare(table.cql("SELECT * FROM %s WHERE id = ?"));
    return () ->
        Load.during(
            round,
            IN_FLIGHT,
            number -> {
              int id = ThreadLocalRandom.current().nextInt(rows);
              return session
                  .executeAsync(select.bind(id))
                  .thenAccept(
                      found ->
                          Checks.expect(
                              "The row", id, Objects.requireNonNull(found.one()).getInt(0)));
            });
  }

  private Supplier<Sample> writing(Articles plain, CqlSession session, List<Article> articles) {
    var writer = plain.writer(session);
    return () ->
        Load.during(
            round, IN_FLIGHT, number -> writer.apply(articles.get(number % articles.size())));
  }
}
