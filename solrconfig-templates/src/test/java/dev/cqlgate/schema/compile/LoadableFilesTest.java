package dev.cqlgate.schema.compile;

import static dev.cqlgate.schema.Samples.ANIMALS;
import static dev.cqlgate.schema.Samples.compile;
import static dev.cqlgate.schema.Samples.configText;
import static dev.cqlgate.schema.Samples.generated;
import static dev.cqlgate.schema.Samples.schema;
import static dev.cqlgate.schema.Samples.schemaText;
import static dev.cqlgate.schema.Samples.withConfig;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.TypeMapping;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Files that pass the check load in Solr, and files stored by release 0.1.0 compile as they did
 * then.
 */
class LoadableFilesTest {
  private static final String TEXT =
      "class='solr.TextField'><analyzer><tokenizer class='solr.StandardTokenizerFactory'/>";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <filter class='solr.EdgeNGramFilterFactory' minGramSize='5' maxGramSize='2'/> | minGram
          <filter class='solr.SnowballPorterFilterFactory' language='Elvish'/>         | Elvish
          <filter class='solr.LengthFilterFactory' min='9' max='1'/>                   | length
          <filter class='solr.SynonymGraphFilterFactory' synonyms='bad.txt'/>          | more than one explicit mapping
          <charFilter class='solr.MappingCharFilterFactory' mapping='bad.txt'/>        | Mapping Rule
          """)
  void theCheckLoadsEachStep(String step, String words) {
    assertThat(failure(TEXT + step + "</analyzer>"))
        .hasValueSatisfying(reason -> assertThat(reason).contains("Field type own", words));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          class='solr.TextField'><analyzer class='org.apache.lucene.analysis.xx.ElvishAnalyzer'/> | not part of Solr
          class='solr.TextField' synonymQueryStyle='best'>                                       | pick_best
          class='solr.CollationField'>                                                           | language
          class='solr.CollationField' language='de' strength='quaternary'>                       | tertiary
          class='solr.LatLonType' distanceUnits='km'>                                            | kilometers
          class='solr.CurrencyField' defaultCurrency='Euro' currencyConfig='rates.xml'>          | USD
          """)
  void aValueThatSolrRefusesFailsOnlyWhereAFieldUsesIt(String type, String words) {
    assertThat(failure(type)).hasValueSatisfying(reason -> assertThat(reason).contains(words));
    assertThat(compile(files(type, "")).report())
        .singleElement()
        .asString()
        .contains("unused", words);
  }

  @Test
  void theCheckRequiresASimilaritysParameters() {
    assertThat(failure(TEXT + "</analyzer><similarity class='solr.DFISimilarityFactory'/>"))
        .hasValueSatisfying(reason -> assertThat(reason).contains("independenceMeasure"));
  }

  @Test
  void aSimilarityWithARemovedModelIsDropped() {
    CompiledIndex index =
        compile(
            files(
                TEXT
                    + "</analyzer><similarity class='solr.DFRSimilarityFactory'><str name='basicModel'>P</str><str name='afterEffect'>L</str><str name='normalization'>H2</str></similarity>",
                "<field name='name' type='own'/>"));

    assertThat(schemaText(index.configSet())).doesNotContain("similarity");
    assertThat(index.report()).singleElement().asString().contains("basicModel", "BM25");
  }

  @Test
  void mergeThreadsComeWithTheirScheduler() {
    String settings =
        "<indexConfig><ramBufferSizeMB>0.5</ramBufferSizeMB><mergeScheduler><int name='maxThreadCount'>2</int><int name='maxMergeCount'>6</int></mergeScheduler></indexConfig>";

    assertThat(configText(compile(withConfig(generated(), settings)).configSet()))
        .contains(
            "<mergeScheduler class=\"org.apache.lucene.index.ConcurrentMergeScheduler\">",
            "<ramBufferSizeMB>1<");
  }

  @Test
  void aCurrencyHasTheTypeThatSolr10KeptAndTheFieldsOfSolr9() {
    CompiledIndex index =
        compile(
            files(
                "class='solr.CurrencyField' currencyConfig='rates.xml'>",
                "<field name='name' type='own'/>"));

    assertThat(schemaText(index.configSet()))
        .contains("\"solr.CurrencyFieldType\"", "\"*____amount_raw\"", "\"*____currency\"");
  }

  @Test
  void aSchemaThatTheReleaseGeneratedKeepsItsAnalyzers() {
    IndexResources released =
        generated()
            .with(
                IndexResources.SCHEMA, schemaText(generated()).replace(" foldWords=\"true\"", ""));

    // No field has the type that spell checkers have brought since.
    String withoutLines =
        schemaText(compile(released).configSet())
            .replaceFirst("(?s) *<fieldType [^>]*\"_cg_lines\">.*?</fieldType>\n", "");

    // The digest of the schema.xml that release 0.1.0 gave to Solr for this table.
    assertThat(Digests.sha256Text(ByteBuffer.wrap(withoutLines.getBytes(UTF_8))))
        .isEqualTo("8MAzAfsdI7uco-RzIahbFB9W0VhYx2s8hHDnz3ojxNY");
    assertThat(IndexChange.of(compile(released), Set.of(), ANIMALS, generated()).reindexReason())
        .isPresent();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          solr.HMMChineseTokenizerFactory                                    | true
          Error loading class 'solr.ICUFoldingFilterFactory'                 | true
          Cannot load analyzer: org.apache.lucene.analysis.pl.PolishAnalyzer | true
          Error loading class 'solr.StopFilterFactory'                       | false
          Error instantiating class: 'solr.ICUTransformFilterFactory'        | false
          """)
  void aMissingClassOfAnalysisExtrasNamesTheModule(String reason, boolean named) {
    assertThat(SolrModules.withAdvice(reason).contains("SOLR_MODULES=analysis-extras"))
        .isEqualTo(named);
  }

  private static Optional<String> failure(String type) {
    return IndexCheck.of(
            files(type, "<field name='name' type='own'/>")::bytes,
            List.of(ANIMALS),
            TypeMapping.VERSION_2)
        .failure();
  }

  private static IndexResources files(String type, String field) {
    return schema("<fieldType name='own' " + type + "</fieldType>" + field)
        .with("bad.txt", "a => b => c")
        .with("rates.xml", "<currencyConfig/>");
  }
}
