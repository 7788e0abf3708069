package dev.cqlgate.solrapi.highlight;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.select.Hit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HighlightComponentTest {
  private final FakeScope scope =
      new FakeScope(
          FakeScope.table(
              key("id", DataTypes.INT),
              column("full name", DataTypes.TEXT),
              column("note_", DataTypes.mapOf(DataTypes.TEXT, DataTypes.TEXT))));

  private final List<SolrDocument> hits = new ArrayList<>();

  @Test
  void snippetsHaveTheUsersNamesAndOnlyRowsThatExist() {
    hits.add(
        scope.insert(Map.of("id", 1, "full name", "Tea", "note_", Map.of("note_a", "No tea"))));
    hits.add(scope.insert(Map.of("id", 2, "full name", "Tea")));
    scope.delete(hits.get(1));

    assertThat(highlight("hl.fl", "*", "f.full name.hl.snippets", "2"))
        .hasToString("{1={full name=[of Solr], note_a=[No <em>tea</em>]}}");
    assertThat(scope.last("f." + scope.last("hl.fl").get(0) + ".hl.snippets")).containsExactly("2");
  }

  @Test
  void anOptionThatOnlyTheOriginalHighlighterHasChoosesIt() {
    highlight("hl.snippets", "2");
    assertThat(scope.last("hl.method")).containsExactly("unified");

    highlight("hl.mergeContiguous", "true", "hl.tag.pre", "<b>");
    assertThat(scope.last("hl.method")).containsExactly("original");
    assertThat(scope.last("hl.simple.pre")).containsExactly("<b>");
    assertThat(scope.warnings()).isEmpty();

    highlight("hl.mergeContiguous", "true", "hl.method", "unified");
    assertThat(scope.last("hl.mergeContiguous")).isEmpty();
    assertThat(scope.warnings())
        .singleElement()
        .asString()
        .contains("hl.mergeContiguous", "no effect");
  }

  @ParameterizedTest
  @CsvSource({
    "hl.fl, _cg_id, undefined field",
    "hl.encoder, com.example.Encoder, hl.encoder",
    "f.note_a.hl.snippets, many, f.note_a.hl.snippets",
    "hl.regex.pattern, (a|aa)+b, one repetition",
    "hl.regex.pattern, .*a.*b, one repetition",
    "hl.bs.type, SEPARATOR, hl.bs.separator",
    "hl.q, '{!xmlparser}<a/>', xmlparser"
  })
  void refusesBadOptionsBeforeSolrIsAsked(String name, String value, String words) {
    assertThatThrownBy(() -> highlight(name, value)).hasMessageContaining(words);
    assertThat(scope.sent).isEmpty();
  }

  @Test
  void theWorkInTheGatewayIsBounded() {
    hits.add(scope.insert(Map.of("id", 1, "note_", Map.of("note_a", "tea ".repeat(1 << 20)))));

    assertThat(highlight("hl.fl", "note_a").toString()).contains("<em>tea</em>");
    assertThatThrownBy(() -> highlight("hl.fl", "note_a", "hl.maxAnalyzedChars", "-1"))
        .hasMessageContaining("hl.maxAnalyzedChars");
  }

  @Test
  void aRangeThatLuceneCannotCompileIsTheUsersMistake() {
    hits.add(scope.insert(Map.of("id", 1, "note_", Map.of("note_a", "tea"))));

    assertThatThrownBy(
            () -> highlight("hl.fl", "note_a", "hl.q", "note_a:[" + "a".repeat(3_000) + " TO z]"))
        .hasMessageContaining("too long to highlight");
  }

  private Object highlight(String... parameters) {
    Parameters given = Parameters.of(parameters).withDefaults(Parameters.of("hl", "true"));
    SearchContext search = new SearchContext(given, scope, 32);
    search.request().add("q", search.translation().mainQuery("note_a:tea"));
    ReplyPart part = new HighlightComponent().plan(search).orElseThrow();
    part.prepare().join();
    NamedList<Object> solr = search.send(SolrHandlers.SELECT, search.request()).join();
    NamedList<Object> byId = new NamedList<>();
    hits.forEach(
        hit ->
            byId.add(
                Hit.idOf(hit),
                new NamedList<>(Map.of(scope.last("hl.fl").get(0), List.of("of Solr")))));
    solr.add("highlighting", byId);
    search.documents().load(hits).join();
    NamedList<Object> reply = new NamedList<>();
    part.write(solr, reply).join();
    return reply.get("highlighting");
  }
}
