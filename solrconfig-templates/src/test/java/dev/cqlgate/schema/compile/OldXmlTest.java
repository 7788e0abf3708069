package dev.cqlgate.schema.compile;

import static dev.cqlgate.schema.Samples.ANIMALS;
import static dev.cqlgate.schema.Samples.compile;
import static dev.cqlgate.schema.Samples.configText;
import static dev.cqlgate.schema.Samples.schema;
import static dev.cqlgate.schema.Samples.schemaText;
import static dev.cqlgate.schema.Samples.withConfig;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.schema.IndexConfig;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.types.TypeMapping;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Solr gets for the XML of earlier releases, and what it never gets. */
class OldXmlTest {
  private static final String TOKENIZER = "<tokenizer class='solr.WhitespaceTokenizerFactory'/>";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          class='solr.BCDIntField'                    | solr.TrieIntField
          class='solr.SortableDoubleField'            | solr.TrieDoubleField
          class='solr.DateField'                      | solr.TrieDateField
          class='solr.TrieField' type='LONG'          | solr.TrieLongField
          class='solr.LatLonType' subFieldSuffix='_c' | solr.LatLonPointSpatialField
          class='solr.GeoHashField'                   | solr.LatLonPointSpatialField
          class='solr.SpatialTermQueryPrefixTreeFieldType' | solr.SpatialRecursivePrefixTreeFieldType
          """)
  void aRemovedTypeIsReplacedAndReported(String attributes, String modern) {
    IndexResources files =
        schema("<fieldType name='old' " + attributes + "/><field name='name' type='old'/>");
    CompiledIndex index = IndexCompiler.compile(ANIMALS, files, TypeMapping.VERSION_0);

    assertThat(schemaText(index.configSet()))
        .contains("<fieldType class=\"" + modern + "\" name=\"old\"/>");
    assertThat(index.report()).singleElement().asString().contains("old", "became " + modern);
  }

  @Test
  void oldSpatialAttributesKeepTheirMeaning() {
    CompiledIndex index =
        compile(
            schema(
                """
            <fieldType name='area' class='solr.SpatialRecursivePrefixTreeFieldType' units='degrees' maxDistErr='1'
              worldBounds='-10 -20 30 40' spatialContextFactory='com.spatial4j.core.context.jts.JtsSpatialContextFactory'/>
            <field name='name' type='area'/>"""));

    assertThat(schemaText(index.configSet()))
        .contains(
            "distanceUnits=\"kilometers\"",
            "maxDistErr=\"111.19",
            "ENVELOPE(-10, 30, 40, -20)",
            "spatialContextFactory=\"JTS\"")
        .doesNotContain(" units=");
    assertThat(index.report()).anyMatch(sentence -> sentence.contains("jts-core"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <filter class='solr.StandardFilterFactory'/>                           | StandardFilter           | Whitespace
          <filter class='solr.ISOLatin1AccentFilterFactory'/>                    | ISOLatin1                | ASCIIFolding
          <filter class='solr.EnglishPorterFilterFactory'/>                      | EnglishPorter            | language="English"
          <filter class='solr.ThaiWordFilterFactory'/>                           | ThaiWord                 | ThaiTokenizer
          <filter class='solr.StopFilterFactory' enablePositionIncrements='true'/> | enablePositionIncrements | StopFilter
          <filter class='solr.EdgeNGramFilterFactory' side='front'/>             | side                     | maxGramSize="1"
          <filter class='solr.EdgeNGramFilterFactory' side='back'/>              | side                     | ReverseString
          """)
  void aRemovedFilterOrArgumentIsReplacedAndReported(String filter, String gone, String present) {
    CompiledIndex index = compile(analyzed(TOKENIZER + filter));

    assertThat(schemaText(index.configSet())).doesNotContain(gone).contains(present);
    assertThat(index.report()).singleElement().asString().contains(gone);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <tokenizer class='solr.StandardFilterFactory'/>                        | not a tokenizer StandardTokenizerFactory?
          <tokenizer class='solr.KeywordTokenizerFactory'/>                      | exactly one
          <filter class='solr.LowercaseFilterFactory'/>                          | LowerCaseFilterFactory?
          <filter class='com.example.OurFilterFactory'/>                         | com.example custom
          <filter class='solr.ManagedStopFilterFactory' managed='en'/>           | ManagedStop file
          <filter class='solr.StopFilterFactory' word='a.txt'/>                  | word words?
          <filter class='solr.StopFilterFactory' words='none.txt'/>              | none.txt write_resource
          <filter class='solr.StopFilterFactory' WORDS='../stop.txt'/>           | ../stop.txt relative
          <filter class='solr.StopFilterFactory' words='/stop.txt'/>             | /stop.txt relative
          <filter class='solr.LengthFilterFactory' min='2'/>                     | needs max
          <filter class='solr.LengthFilterFactory' min='two' max='3'/>           | min number two
          <filter class='solr.PatternReplaceFilterFactory' pattern='(a'/>        | pattern regular
          <filter class='solr.PhoneticFilterFactory' encoder='com.example.X'/>   | com.example.X loaded
          <filter class='solr.SynonymFilterFactory' analyzer='com.example.X'/>   | analyzer loaded
          """)
  void aFaultyStepIsRefusedBeforeSolrSeesIt(String step, String words) {
    assertThatThrownBy(() -> compile(analyzed(TOKENIZER + step)))
        .isInstanceOf(SchemaException.class)
        .hasMessageStartingWith("Field type own: ")
        .hasMessageContainingAll(words.split(" ", -1));
  }

  @Test
  void aSchemaOfSolr3KeepsItsPhrasesAndLosesTheArgumentsThatWereIgnored() {
    String modern =
        schemaText(
            analyzed(
                TOKENIZER + "<filter class='solr.LowerCaseFilterFactory' ignoreCase='true'/>"));
    CompiledIndex index =
        compile(IndexResources.EMPTY.with(IndexResources.SCHEMA, modern.replace("1.5", "1.1")));

    assertThat(schemaText(index.configSet()))
        .contains("autoGeneratePhraseQueries=\"true\"")
        .doesNotContain("ignoreCase");
    assertThat(index.report()).anyMatch(sentence -> sentence.contains("dropped ignoreCase"));
  }

  @Test
  void aTypeThatCannotWorkDoesNoHarmUntilAFieldUsesIt() {
    CompiledIndex index =
        compile(
            schema(
                "<fieldType name='spare' class='solr.TextField'><analyzer>"
                    + TOKENIZER
                    + "<filter class='solr.ManagedStopFilterFactory'/></analyzer></fieldType>"));

    assertThat(schemaText(index.configSet())).doesNotContain("spare");
    assertThat(index.report()).singleElement().asString().contains("unused", "spare");
  }

  @Test
  void spacesAndDollarsInAPatternReachSolrAsText() {
    String solr =
        schemaText(
            compile(
                    analyzed(
                        TOKENIZER
                            + "<filter class='solr.PatternReplaceFilterFactory' pattern=' (a)' replacement='${user.home} $1' replace=' all'/>"))
                .configSet());

    assertThat(solr).contains("pattern=\" (a)\" replace=\"all\" replacement=\"$${user.home} $$1\"");
  }

  @Test
  void onlyTheSideFilesInUseReachSolrAndAsUtf8() {
    IndexResources files =
        analyzed(TOKENIZER + "<filter class='solr.StopFilterFactory' words='lang/stop.txt'/>")
            .with("lang/stop.txt", "über".getBytes(Charset.forName("UTF-16")))
            .with("managed-schema", "<schema/>");
    IndexResources configSet = compile(files).configSet();
    String copy = configSet.names().iterator().next();

    assertThat(configSet.names())
        .containsExactly(copy, IndexResources.SCHEMA, IndexResources.CONFIG);
    assertThat(configSet.bytes(copy)).contains("über\n".getBytes(UTF_8));
    assertThat(schemaText(configSet)).contains("words=\"" + copy + "\"");
  }

  @Test
  void supportedSettingsAreKeptFromAConfigAndTheRestIsReported() {
    CompiledIndex index =
        compile(
            withConfig(
                schema("<field name='name' type='text'/>"),
                """
            <lib dir='/opt/jars'/>
            <updateHandler><autoSoftCommit><maxDocs>5</maxDocs><maxTime>${soft:250}</maxTime></autoSoftCommit></updateHandler>
            <fieldInputTransformer name='dse' class='com.example.Transformer'/>
            <requestHandler name='/mlt' class='solr.MoreLikeThisHandler'/>
            <requestHandler name='solr_query' class='com.datastax.bdp.search.solr.handler.component.CqlSearchHandler'>
              <lst name='defaults'><str name='df'>name</str><str name='q.op'>and</str><str name='fq'>kg:1</str></lst>
            </requestHandler>"""));

    assertThat(index.schema().config())
        .isEqualTo(
            new IndexConfig(
                TypeMapping.VERSION_2, Optional.of("name"), "AND", Duration.ofMillis(250), true));
    assertThat(configText(index.configSet()))
        .contains("<str name=\"df\">name<")
        .doesNotContain("<lib", "com.example", "datastax", "/mlt");
    assertThat(String.join("\n", index.report()))
        .contains("/opt/jars", "lib directory", "maxDocs", "com.example.Transformer", "fq=kg:1")
        .doesNotContain("/mlt");
  }

  @Test
  void theDefaultFieldOfSolrsExampleConfigIsIgnoredWhereTheSchemaLacksIt() {
    String handler =
        "<requestHandler name='/select'><lst name='defaults'><str name='df'>text</str></lst></requestHandler>";

    assertThat(compile(withConfig(schema(""), handler)).schema().defaultField()).isEmpty();
  }

  @Test
  void anIndexAlwaysCommitsAndIsNeverSilentlyUnencrypted() {
    CompiledIndex index =
        compile(
            withConfig(
                schema(""),
                "<updateHandler><autoSoftCommit><maxTime>-1</maxTime></autoSoftCommit></updateHandler>"));

    assertThat(index.schema().config().commitTime()).isEqualTo(IndexConfig.DEFAULT_COMMIT_TIME);
    assertThatThrownBy(
            () ->
                compile(
                    withConfig(
                        schema(""),
                        "<directoryFactory class='solr.EncryptedFSDirectoryFactory'/>")))
        .hasMessageContaining("Encrypt the disks");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "x-UTF-16LE-BOM", "UTF-16BE", "ISO-8859-1"})
  void howAFileWasSavedMakesNoDifference(String encoding) {
    String text = schemaText(schema("<field name='name' type='text' default='café'/>"));
    String untidy =
        "\n <!-- header -->\n<?xml version='1.0' encoding='UTF-8'?>"
            + text.replace("'name'", "' name '").replace("\n", " \r\n");
    CompiledIndex index =
        compile(
            IndexResources.EMPTY.with(
                IndexResources.SCHEMA, untidy.getBytes(Charset.forName(encoding))));

    assertThat(index.digest())
        .isEqualTo(compile(IndexResources.EMPTY.with(IndexResources.SCHEMA, text)).digest());
    assertThat(index.schema().defaultValues()).containsEntry("name", "café");
  }

  private static IndexResources analyzed(String steps) {
    return schema(
        "<fieldType name='own' class='solr.TextField'><analyzer>"
            + steps
            + "</analyzer></fieldType><field name='name' type='own'/>");
  }
}
