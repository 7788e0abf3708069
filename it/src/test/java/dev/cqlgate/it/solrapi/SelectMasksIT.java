package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cursors, groups and debug output show a role no more of masked columns than a SELECT would. */
class SelectMasksIT {
  private static final String READER = Names.unique("role");
  private static final ObjectMapper JSON = new ObjectMapper();

  private static TestKeyspace keyspace;

  @BeforeAll
  static void createPatients() {
    keyspace = new TestKeyspace(Backends.secured(), Backends.secured().gateway());
    keyspace.run(
        "CREATE TABLE patients (card text MASKED WITH DEFAULT PRIMARY KEY, bed int, illness text MASKED WITH DEFAULT)",
        "CREATE SEARCH INDEX ON patients",
        "ALTER SEARCH INDEX SCHEMA ON patients ADD dynamicField[@name='*_txt', @type='TextField']",
        "ALTER SEARCH INDEX SCHEMA ON patients ADD copyField[@source='bed', @dest='bed_txt']",
        "RELOAD SEARCH INDEX ON patients",
        "CREATE ROLE " + READER + " WITH LOGIN = true AND PASSWORD = 'secret'",
        "GRANT SELECT, SELECT_MASKED ON patients TO " + READER);
    keyspace.fill("patients", "card, bed, illness", 5, n -> new Object[] {"card" + n, n, "flu"});
    keyspace.run("COMMIT SEARCH INDEX ON patients");
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @Test
  void aCursorWorksWithoutTheMaskedKey() throws IOException {
    List<String> beds = new ArrayList<>();
    String mark = "";
    for (String next = "*"; !next.equals(mark); ) {
      mark = next;
      String body =
          asReader("q=*:*&sort=_uniqueKey+asc&rows=2&debugQuery=true&cursorMark=" + mark).body();
      JsonNode page = JSON.readTree(body);
      beds.addAll(page.findValuesAsText("bed"));
      next = page.get("nextCursorMark").asText();

      assertThat(body).doesNotContainPattern("card\\d|flu");
      // A version, a checksum and a list of one small number.
      assertThat(Base64.getUrlDecoder().decode(next)).hasSize(8);
    }

    assertThat(beds).containsExactlyInAnyOrder("0", "1", "2", "3", "4");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "q=_uniqueKey:card1",
        "q=*:*&sort=_uniqueKey+asc",
        "q=flu&df=illness",
        "q=*:*&group=true&group.field=illness",
        "q=*:*&debug=results&explainOther=illness:flu"
      })
  void usingAMaskedColumnNeedsUnmask(String search) {
    assertThat(select(search, Backends.SUPERUSER, Backends.SUPERUSER).statusCode()).isEqualTo(200);
    assertThat(asReader(search).body()).contains("UNMASK");
  }

  @Test
  void theNameOfADynamicFieldCannotLeadToAnotherField() {
    String name = URLEncoder.encode("{!key=$facet.field v=illness}_txt", StandardCharsets.UTF_8);

    HttpResponse<String> terms = asReader("q=*:*&terms=true&terms.fl=" + name);

    assertThat(terms.statusCode()).as(terms.body()).isEqualTo(200);
    assertThat(terms.body()).doesNotContain("flu");
  }

  @ParameterizedTest
  @ValueSource(strings = {"card1", "absent"})
  void aGetThroughTheIndexDoesNotTellWhichKeysExist(String key) {
    assertThat(asReader("qt=/get&fq=bed:1&id=" + key).body()).contains("UNMASK");
  }

  private static HttpResponse<String> asReader(String search) {
    return select(search, READER, "secret");
  }

  private static HttpResponse<String> select(String search, String role, String password) {
    String path = "/solr/" + keyspace.name() + ".patients/select?wt=json&" + search;
    return Http.send(
        HttpRequest.newBuilder(Backends.secured().gateway().url(path))
            .header("Authorization", Http.basicLogin(role, password)));
  }
}
