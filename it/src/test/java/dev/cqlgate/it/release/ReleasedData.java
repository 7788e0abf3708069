package dev.cqlgate.it.release;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.it.fixture.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The files that {@link ReleaseRecorder} writes and {@link ReleasedDataIT} reads. See their README.
 */
final class ReleasedData {
  static final String KEYSPACE = "released";
  static final String GATEWAY_KEYSPACE = "released_cqlgate";

  static final Path FOLDER = Checkout.path("it/src/test/released/0.1.0");
  static final Path CASSANDRA = FOLDER.resolve("cassandra.cql");
  static final Path SOLR = FOLDER.resolve("solr");
  static final Path DATA_DIR = FOLDER.resolve("data");
  static final Path REPLIES = FOLDER.resolve("replies.json");

  /** In each collection's folder below {@link #SOLR}. */
  static final String CONFIG_SET = "conf";

  static final String DOCUMENTS = "documents.json";

  static final ObjectMapper JSON = new ObjectMapper();

  /**
   * What the release replied to a client.
   *
   * @param files the text of each index file, by the DESCRIBE statement that gives it
   */
  record Replies(Map<String, String> files, List<PagedSearch> searches) {}

  /**
   * A search of which a client has read the first page.
   *
   * @param pagingState in hexadecimal
   * @param remainingRows what the release gave after that page
   */
  record PagedSearch(Search search, String pagingState, List<String> remainingRows) {}

  /** A statement, which is prepared if it has values. */
  record Search(String cql, List<Integer> values) {
    private static final int PAGE_SIZE = 4;

    Statement<?> statement(CqlSession session) {
      Statement<?> statement =
          values.isEmpty()
              ? SimpleStatement.newInstance(cql)
              : session.prepare(cql).bind(values.toArray());
      return statement.setPageSize(PAGE_SIZE);
    }
  }

  private ReleasedData() {}

  /** The files below a folder, as paths from it. */
  static List<Path> filesBelow(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.filter(Files::isRegularFile).map(folder::relativize).sorted().toList();
    }
  }

  static void copyFolder(Path from, Path to) throws IOException {
    for (Path file : filesBelow(from)) {
      write(to.resolve(file), Files.readAllBytes(from.resolve(file)));
    }
  }

  /** Writes a file, and creates the folders above it. */
  static void write(Path file, byte[] content) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, content);
  }
}
