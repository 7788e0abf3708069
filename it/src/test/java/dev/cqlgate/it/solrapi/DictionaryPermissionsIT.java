package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A dictionary that holds anything of a masked column needs UNMASK. */
class DictionaryPermissionsIT {

  private static TableUser reader;
  private static TableUser auditor;
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createPatients() {
    keyspace = new TestKeyspace(Backends.secured(), Backends.secured().gateway());
    String config = "ALTER SEARCH INDEX CONFIG ON patients ADD ";
    String suggester =
        config
            + """
            searchComponent[@name='suggest'].lst[@name='suggester'] WITH $${"name": "%s", "field": "%s", %s
            "lookupImpl": "AnalyzingInfixLookupFactory", "suggestAnalyzerFieldType": "TextField"}$$""";
    String rows = "\"dictionaryImpl\": \"DocumentDictionaryFactory\", ";
    keyspace.run(
        "CREATE TABLE patients (id int PRIMARY KEY, name text, illness text MASKED WITH DEFAULT, age int MASKED WITH DEFAULT)",
        "CREATE SEARCH INDEX ON patients",
        "ALTER SEARCH INDEX SCHEMA ON patients ADD field[@name='everything', @type='TextField']",
        "ALTER SEARCH INDEX SCHEMA ON patients ADD copyField[@source='illness', @dest='everything']",
        config + "searchComponent[@name='suggest', @class='solr.SuggestComponent']",
        suggester.formatted("open", "name", rows),
        suggester.formatted("copy", "everything", ""),
        suggester.formatted("weight", "name", rows + "\"weightField\": \"age\","),
        suggester.formatted("payload", "name", rows + "\"payloadField\": \"illness\","),
        suggester.formatted("context", "name", rows + "\"contextField\": \"illness\","),
        suggester.formatted("byId", "name", rows + "\"contextField\": \"id\","),
        config
            + """
            requestHandler[@name='/suggest', @class='solr.SearchHandler'] WITH
            $${"defaults": [{"suggest": true}, {"suggest.q": "m"}], "components": ["suggest"]}$$""",
        "RELOAD SEARCH INDEX ON patients",
        "INSERT INTO patients (id, name, illness, age) VALUES (1, 'mara', 'measles', 7)",
        "COMMIT SEARCH INDEX ON patients");
    reader = TableUser.create(keyspace, "patients", "SELECT");
    auditor = TableUser.create(keyspace, "patients", "SELECT, UNMASK");
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "suggest?suggest.dictionary=copy",
        "suggest?suggest.dictionary=weight",
        "suggest?suggest.dictionary=payload",
        "suggest?suggest.dictionary=context&suggest.cfq=measles",
        "suggest?suggest.dictionary=byId&suggest.cfq=illness:measles",
        "select?q=id:1&spellcheck=true&spellcheck.q=meesles&df=everything"
      })
  void aMaskedColumnNeedsUnmask(String request) {
    HttpResponse<String> refused = reader.get(request);

    assertThat(auditor.get(request).body()).containsAnyOf("/b&gt;ara", "easles");
    assertThat(refused.statusCode()).isEqualTo(403);
    assertThat(refused.body()).contains("UNMASK");
  }

  @Test
  void otherColumnsDoNot() {
    assertThat(reader.get("suggest?suggest.dictionary=open").body()).contains("/b&gt;ara");
  }
}
