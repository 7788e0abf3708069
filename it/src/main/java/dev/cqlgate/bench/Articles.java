package dev.cqlgate.bench;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import dev.cqlgate.bench.Corpus.Article;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** A table of the corpus's articles. */
record Articles(String name) {
  static final String KEYSPACE = "bench";
  static final int WRITES_IN_FLIGHT = 32;

  /** Makes the table with its first rows, unless an earlier run has. */
  static Articles filled(CqlSession cassandra, String name, int rows) {
    Articles table = new Articles(name + "_" + rows);
    cassandra.execute(table.cql("CREATE TABLE IF NOT EXISTS %s " + Corpus.COLUMNS));
    if (cassandra.execute(table.cql("SELECT id FROM %s WHERE id = " + (rows - 1))).one() == null) {
      System.err.printf("Loading %,d rows%n", rows);
      var writer = table.writer(cassandra);
      Load.times(rows, 4 * WRITES_IN_FLIGHT, id -> writer.apply(Corpus.article(id)));
    }
    return table;
  }

  static Articles empty(CqlSession session, String name) {
    Articles table = new Articles(name);
    table.drop(session);
    session.execute(table.cql("CREATE TABLE %s " + Corpus.COLUMNS));
    return table;
  }

  /** The statement with the table's name in place of {@code %s}. */
  String cql(String template) {
    return template.replace("%s", KEYSPACE + "." + name);
  }

  Function<Article, CompletionStage<AsyncResultSet>> writer(CqlSession session) {
    PreparedStatement insert =
        session.prepare(cql("INSERT INTO %s (id, category, price, body) VALUES (?, ?, ?, ?)"));
    return article ->
        session.executeAsync(
            insert.bind(article.id(), article.category(), article.price(), article.body()));
  }

  /** Indexes the same forms as {@link BaselineIndex}, and waits until every row is searchable. */
  void index(CqlSession gateway) {
    gateway.execute(
        cql(
            "CREATE SEARCH INDEX IF NOT EXISTS ON %s WITH COLUMNS body {as: 'text'},"
                + " category {as: 'string'}, price"));
    commit(gateway);
  }

  void commit(CqlSession gateway) {
    gateway.execute(cql("COMMIT SEARCH INDEX ON %s"));
  }

  long searchable(CqlSession gateway) {
    return gateway
        .execute(cql("SELECT count(*) FROM %s WHERE solr_query = '*:*'"))
        .all()
        .get(0)
        .getLong(0);
  }

  void dropIndex(CqlSession gateway) {
    gateway.execute(cql("DROP SEARCH INDEX IF EXISTS ON %s"));
  }

  void drop(CqlSession session) {
    session.execute(cql("DROP TABLE IF EXISTS %s"));
  }
}
