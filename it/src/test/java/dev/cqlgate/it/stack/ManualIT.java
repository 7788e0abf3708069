package dev.cqlgate.it.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.servererrors.QueryValidationException;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Checkout;
import dev.cqlgate.it.fixture.Cli;
import dev.cqlgate.it.fixture.TestKeyspace;
import dev.cqlgate.it.stack.Example.Output;
import dev.cqlgate.it.stack.Manual.Transcript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of the README and the docs in order, compares their output with what the pages
 * show, and follows the links. CONTRIBUTING.md gives the notation.
 */
class ManualIT {
  private static final Pattern LINK_TO_FILE = Pattern.compile("]\\((?![a-z]+:|#)([^)#\\s]+)");
  private static final Pattern FACET_TABLE_ROW =
      Pattern.compile("(?m)^\\| `(.*?)` \\| `(facet_\\w+)` \\| `(.*)` \\|$");

  static Stream<String> pagesWithExamples() {
    return Manual.pages().filter(page -> !Example.in(Checkout.text(page)).isEmpty());
  }

  @ParameterizedTest
  @MethodSource("dev.cqlgate.it.stack.Manual#pages")
  void linksLeadToFiles(String page) {
    Path file = Checkout.path(page);
    assertThat(LINK_TO_FILE.matcher(Checkout.text(page)).results())
        .allSatisfy(link -> assertThat(file.resolveSibling(link.group(1))).exists());
  }

  @ParameterizedTest
  @MethodSource("pagesWithExamples")
  void examplesGiveWhatThePageShows(String page) {
    run(Example.in(Checkout.text(page)));
  }

  @Test
  void facetsGiveTheJsonThatTheirTableShows() {
    String page = Checkout.text("docs/queries.md");
    List<Example> facets =
        FACET_TABLE_ROW
            .matcher(page)
            .results()
            .map(
                row ->
                    new Example(
                        "SELECT * FROM dishes WHERE solr_query = '{\"facet\":{"
                            + row.group(1)
                            + "}}'",
                        Optional.of(new Output(Optional.of(row.group(2)), List.of(row.group(3))))))
            .toList();
    assertThat(facets).hasSizeGreaterThanOrEqualTo(5);

    Stream<Example> setUp = Example.in(page).stream().takeWhile(example -> !example.isSelect());
    run(Stream.concat(setUp, facets.stream()).toList());
  }

  /** A new transcript of a command needs a test like the next two. {@link DevIT} has the third. */
  @Test
  void everyCommandWithShownOutputHasATest() {
    assertThat(Manual.transcripts())
        .map(transcript -> transcript.command().split(" ", -1)[1])
        .containsExactlyInAnyOrder("verify", "check", "dev");
  }

  @Test
  void verifyPrintsWhatThePageShows() {
    Transcript shown = Manual.transcript("cqlgate verify shop.pets");
    Backends backends = Backends.plain();
    try (TestKeyspace keyspace = TestKeyspace.onSharedGateway()) {
      String table = keyspace.name() + ".pets";
      keyspace.run(
          "CREATE TABLE pets (id int PRIMARY KEY, name text)", "CREATE SEARCH INDEX ON pets");
      keyspace.fill("pets", "id, name", 99, id -> new Object[] {id, "cat"});
      backends.session().execute("INSERT INTO " + table + " (id, name) VALUES (100, 'dog')");
      backends.session().execute("DELETE FROM " + table + " WHERE id = 91");
      backends.session().execute("UPDATE " + table + " SET name = 'dog' WHERE id = 93");

      String output = Cli.verify(backends.gateway(), table).output().replace(table, "shop.pets");

      // The page shows a terminal, where each progress bar overwrites the one before it.
      String onScreen = output.replaceAll("(?m)^\\[.*\n(?=\\[)", "");
      Manual.assertShown(shown.command(), onScreen.lines().toList(), shown.output());
    }
  }

  @Test
  void checkPrintsWhatThePageShows(@TempDir Path folder) throws IOException {
    Transcript shown = Manual.transcript("cqlgate check");
    Map<String, String> files =
        Map.of(
            "schema.xml",
            """
            <schema version="1.5">
              <fieldType name="string" class="solr.StrField"/>
              <fieldType name="int" class="solr.SortableIntField"/>
              <field name="id" type="string"/>
              <field name="qty" type="int"/>
              <uniqueKey>id</uniqueKey>
            </schema>
            """,
            "solrconfig.xml",
            "<config><dseTypeMappingVersion>1</dseTypeMappingVersion></config>",
            "shop.cql",
            "CREATE TABLE shop.items (id text PRIMARY KEY, qty int);");
    List<String> arguments = new ArrayList<>();
    for (String word : Stream.of(shown.command().split(" ", -1)).skip(1).toList()) {
      arguments.add(
          files.containsKey(word)
              ? Files.writeString(folder.resolve(word), files.get(word)).toString()
              : word);
    }

    Manual.assertShown(
        shown.command(), Cli.run(arguments).output().lines().toList(), shown.output());
  }

  private static void run(List<Example> examples) {
    List<String> createdKeyspaces = new ArrayList<>();
    try (TestKeyspace keyspace = TestKeyspace.onSharedGateway()) {
      try {
        for (Example example : examples) {
          example.createdKeyspace().ifPresent(createdKeyspaces::add);
          run(example, keyspace);
        }
      } finally {
        createdKeyspaces.forEach(name -> keyspace.run("DROP KEYSPACE IF EXISTS " + name));
      }
    }
  }

  private static void run(Example example, TestKeyspace keyspace) {
    String statement = example.statement();
    if (example.failure().isPresent()) {
      assertThatThrownBy(() -> keyspace.execute(statement), "%s", statement)
          .isInstanceOf(QueryValidationException.class)
          .message()
          .satisfies(
              error ->
                  example
                      .failure()
                      .get()
                      .forEach(word -> assertThat(error).containsIgnoringCase(word)));
      return;
    }
    ResultSet result = execute(statement, keyspace);
    if (example.isSelect()) {
      assertThat(example.output())
          .as("the rows that the page must show after %s", statement)
          .isPresent();
      // A write is searchable only after about a second, which a reader spends typing.
      Await.until(() -> assertResult(example, execute(statement, keyspace)));
    } else {
      assertResult(example, result);
    }
  }

  private static ResultSet execute(String statement, TestKeyspace keyspace) {
    try {
      return keyspace.execute(statement);
    } catch (DriverException e) {
      throw new AssertionError(statement + " failed", e);
    }
  }

  private static void assertResult(Example example, ResultSet result) {
    String statement = example.statement();
    String header =
        String.join(Example.SEPARATOR, TestKeyspace.columnNames(result.getColumnDefinitions()));
    List<String> rows = TestKeyspace.lines(result, Example.SEPARATOR);
    if (example.output().isPresent()) {
      Output shown = example.output().get();
      shown.header().ifPresent(names -> assertThat(header).as("%s", statement).isEqualTo(names));
      Manual.assertShown(statement, rows, shown.rows());
    } else if (!header.isEmpty()) {
      assertThat(rows).as("%s", statement).isNotEmpty();
    }
  }
}
