package dev.cqlgate.schema.compile;

import static dev.cqlgate.schema.Samples.ANIMALS;
import static dev.cqlgate.schema.Samples.compile;
import static dev.cqlgate.schema.Samples.configText;
import static dev.cqlgate.schema.Samples.schema;
import static dev.cqlgate.schema.Samples.schemaText;
import static dev.cqlgate.schema.Samples.withConfig;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.schema.IndexDefaults;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.edit.ResourceEditor;
import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.DeclaredHandler;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.schema.xml.PathStep;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeclaredHandlersTest {

  private static final IndexResources SCHEMA =
      schema(
          "<field name='name' type='text'/><field name='kg' type='long'/>"
              + "<field name='diet' type='string' multiValued='true'/>");

  @Test
  void theDefaultHandlerServesSelectWithItsInitParams() {
    CompiledIndex index =
        compile(
            withConfig(
                SCHEMA,
                """
                <initParams path='/find/**,search'>
                  <lst name='defaults'><str name='df'>text</str><int name='rows'>5</int><str name='fl'>kg</str></lst>
                  <lst name='appends'><str name='fq'>kg:2</str></lst>
                </initParams>
                <requestHandler name='search' class='solr.DisMaxRequestHandler' default='true'>
                  <lst name='defaults'><int name='rows'>7</int></lst>
                  <lst name='appends'><arr name='fq'><str>kg:0</str><str>kg:1</str></arr></lst>
                  <arr name='last-components'><str>elevator</str></arr>
                </requestHandler>
                <requestHandler name='/find/by/name' class='solr.SearchHandler'/>
                <requestHandler name='/finder' class='solr.SearchHandler'/>"""));
    DeclaredHandler select = handler(index, "/select");

    assertThat(select.defaults())
        .isEqualTo(Map.of("defType", List.of("dismax"), "rows", List.of("7"), "fl", List.of("kg")));
    assertThat(select.appends()).isEqualTo(Map.of("fq", List.of("kg:0", "kg:1", "kg:2")));
    assertThat(select.problem()).isEmpty();
    assertThat(select.components()).isEqualTo(DeclaredComponent.STANDARD);
    assertThat(handler(index, "/find/by/name").defaults()).containsKey("rows");
    assertThat(handler(index, "/finder").defaults()).isEmpty();
    assertThat(String.join("\n", index.report())).contains("df=text", "elevator");
  }

  @Test
  void selectDoesWithoutASpellCheckerOnAFieldThatTheSchemaLacks() {
    CompiledIndex index =
        compile(
            withConfig(
                SCHEMA,
                """
                <searchComponent name='spellcheck' class='solr.SpellCheckComponent'>
                  <lst name='spellchecker'><str name='field'>text</str></lst>
                </searchComponent>
                <requestHandler name='/select' class='solr.SearchHandler'>
                  <lst name='defaults'><str name='spellcheck'>on</str></lst>
                  <arr name='last-components'><str>spellcheck</str></arr>
                </requestHandler>"""));

    assertThat(handler(index, "/select").defaults()).isEmpty();
    assertThat(handler(index, "/select").components()).doesNotContain("spellcheck");
  }

  @Test
  void whatCannotBeServedIsReportedAndNeverReachesSolr() {
    CompiledIndex index =
        compile(
            withConfig(
                SCHEMA,
                """
                <searchComponent name='tv' class='solr.TermVectorComponent'/>
                <requestHandler name='tvrh' class='solr.SearchHandler'>
                  <arr name='last-components'><str>tv</str></arr>
                </requestHandler>
                <requestHandler name='/own' class='com.example.SearchHandler'/>
                <requestHandler name='/off' class='com.example.Off' enable='${on:false}'/>
                <requestHandler name='/update' class='solr.UpdateRequestHandler'/>"""));

    assertThat(handler(index, "tvrh").problem()).contains("it needs the component tv");
    assertThat(handler(index, "/own").problem()).isPresent();
    assertThat(String.join("\n", index.report()))
        .contains("TermVectorComponent", "tvrh", "com.example.SearchHandler")
        .doesNotContain("/off", "/update");
    assertThat(configText(index.configSet())).doesNotContain("tvrh", "example", "TermVector");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "suggester    | field=cat                                              | no field cat",
        "suggester    | field=_cg_id                                           | no field _cg_id",
        "suggester    | field=kg                                               | not an indexed text",
        "suggester    | field=name lookupImpl=com.example.FSTLookupFactory     | not supported",
        "suggester    | field=name lookupImpl=FuzzyLookupFactory               | suggestAnalyzerFieldType",
        "suggester    | sourceLocation=../words.txt                            | cannot be the name",
        "suggester    | sourceLocation=words.txt                               | is missing",
        "suggester    | field=name dictionaryImpl=DocumentDictionaryFactory weightField=diet | the weight diet",
        "suggester    | field=name dictionaryImpl=DocumentDictionaryFactory weightExpression=query(kg) | 'query'",
        "spellchecker | field=name distanceMeasure=com.example.Distance        | not part of Solr",
        "spellchecker | field=name comparatorClass=com.example.Order           | comparatorClass",
        "spellchecker | field=name maxEdits=3                                  | maxEdits",
        "spellchecker | field=name accuracy=high                               | accuracy"
      })
  void aMistakeInADictionaryIsOnlyAWarning(String kind, String options, String expected) {
    CompiledIndex index = compile(withDictionary(kind, options));

    assertThat(index.report()).singleElement().asString().contains("cannot be used", expected);
    assertThat(index.digest()).isEqualTo(compile(withConfig(SCHEMA, "")).digest());
  }

  @ParameterizedTest
  @CsvSource({
    "field=name, false",
    "field=name dictionaryImpl=DocumentDictionaryFactory lookupImpl=AnalyzingInfixLookupFactory suggestAnalyzerFieldType=text, false",
    "field=name dictionaryImpl=DocumentDictionaryFactory, true",
    "field=diet dictionaryImpl=DocumentDictionaryFactory lookupImpl=AnalyzingInfixLookupFactory suggestAnalyzerFieldType=text, true"
  })
  void documentsChangeOnlyForASuggesterThatNeedsIt(String options, boolean needsFill) {
    IndexResources files = withDictionary("suggester", options + " indexPath=/etc");
    CompiledIndex plain = compile(SCHEMA);
    CompiledIndex next = compile(files);

    assertThat(schemaText(next.configSet()).equals(schemaText(plain.configSet())))
        .isEqualTo(!needsFill);
    assertThat(configText(next.configSet())).doesNotContain("/etc");
    assertThat(IndexChange.of(next, Set.of(), ANIMALS, files).fillsSuggester()).isFalse();
    // The second had the same files in release 0.1.0, which dropped the suggester.
    for (CompiledIndex active : List.of(plain, next.withoutSuggesters())) {
      IndexChange change = IndexChange.of(active, Set.of(), ANIMALS, files);
      assertThat(change.fillsSuggester()).isEqualTo(needsFill);
      assertThat(change.reindexReason().isPresent()).isEqualTo(needsFill);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'suggester': [{'name': 'a', 'field': 'name'}, {'name': 'b', 'field': 'diet'}]}",
        "{'suggester': {'name': 'a', 'field': 'name'}, 'suggester': {'field': 'diet', 'name': 'b'}}",
        "{'suggester': [{'name': 'a'}, {'field': 'name'}], 'suggester': [{'name': 'b'}, {'field': 'diet'}]}"
      })
  void theJsonOfAnEditCanDeclareSeveralDictionaries(String json) {
    List<PathStep> path =
        List.of(
            new PathStep("searchComponent", Map.of("name", "c", "class", "solr.SuggestComponent")));
    IndexResources files =
        new ResourceEditor(ANIMALS, withConfig(SCHEMA, ""), IndexDefaults.STANDARD)
            .add(IndexResources.CONFIG, path, Optional.of(json))
            .resources();

    assertThat(compile(files).schema().handlers().suggesters())
        .flatMap(Suggester::fields)
        .containsExactlyInAnyOrder("name", "diet");
  }

  @Test
  void aWeightExpressionBecomesAFunction() {
    assertThat(new WeightExpression("(kg + 1.5) * -2 - max(ln(kg), 1)", name -> "f").toFunction())
        .isEqualTo("sub(product(sum(f,1.5),sub(0,2)),max(ln(f),1))");
  }

  private static IndexResources withDictionary(String kind, String options) {
    String type = kind.equals("suggester") ? "SuggestComponent" : "SpellCheckComponent";
    return withConfig(
        SCHEMA,
        "<searchComponent name='c' class='solr.%s'><lst name='%s'>%s</lst></searchComponent>"
            .formatted(type, kind, options.replaceAll("(\\w+)=(\\S+)", "<str name='$1'>$2</str>")));
  }

  private static DeclaredHandler handler(CompiledIndex index, String name) {
    return requireNonNull(index.schema().handlers().byName().get(name));
  }
}
