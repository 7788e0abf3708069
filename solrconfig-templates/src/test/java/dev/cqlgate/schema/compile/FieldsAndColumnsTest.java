package dev.cqlgate.schema.compile;

import static dev.cqlgate.schema.Samples.ANIMALS;
import static dev.cqlgate.schema.Samples.column;
import static dev.cqlgate.schema.Samples.compile;
import static dev.cqlgate.schema.Samples.schema;
import static dev.cqlgate.schema.Samples.table;
import static dev.cqlgate.schema.Samples.withConfig;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.TypeMapping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How the fields of a schema are checked against the columns of its table. */
class FieldsAndColumnsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <field name='name' type='long'/>                                   | name TrieLongField LongType UTF8Type StrField
          <field name='nme' type='text'/>                                    | nme zoo.animals name? ALTER
          <field name='attr_' type='text'/>                                  | attr_* dynamicField
          <dynamicField name='attr_*' type='long'/>                          | attr_* LongType UTF8Type
          <field name='vets.age' type='text'/>                               | vets.age Int32Type
          <field name='name' type='txt'/>                                    | txt text?
          <field name='name'/>                                               | name type
          <field name='name' type='text' indexed='maybe'/>                   | indexed name maybe
          <field name='name' type='text'/><field name='name' type='string'/> | name twice
          <dynamicField name='a*b' type='text'/>                             | a*b star
          <field name='name' type='text'/><copyField source='name' dest='x'/> | copyField x declare
          <uniqueKey>park</uniqueKey>                                        | uniqueKey (park,tag)
          <defaultSearchField>body</defaultSearchField>                      | default body
          <solrQueryParser defaultOperator='XOR'/>                           | XOR AND OR
          <fieldType name='x' class='solr.TreeIntField'/>                    | solr.TreeIntField TrieIntField?
          <fieldType name='x' class='com.example.X'/><field name='name' type='x'/> | com.example.X custom
          """)
  void anErrorSaysHowToFixIt(String declarations, String words) {
    assertThatThrownBy(() -> compile(schema(declarations)))
        .isInstanceOf(SchemaException.class)
        .hasMessageContainingAll(words.split(" ", -1));
  }

  @Test
  void everyFieldThatDoesNotFitIsNamedAtOnce() {
    assertThatThrownBy(
            () -> compile(schema("<field name='name' type='long'/><field name='kg' type='text'/>")))
        .hasMessageContainingAll("Field name", "Field kg");
  }

  @Test
  void theConfigOverridesTheGatewaysSetting() {
    IndexResources files = schema("<field name='name' type='long'/>");
    IndexResources versionOne =
        withConfig(files, "<dseTypeMappingVersion> 1 </dseTypeMappingVersion>");

    assertThat(
            IndexCompiler.compile(ANIMALS, files, TypeMapping.VERSION_0)
                .schema()
                .config()
                .mapping())
        .isEqualTo(TypeMapping.VERSION_0);
    assertThatThrownBy(() -> IndexCompiler.compile(ANIMALS, versionOne, TypeMapping.VERSION_0))
        .hasMessageContaining("dseTypeMappingVersion 1");
  }

  @Test
  void aTypeThatTheVersionDoesNotListIsRefused() {
    IndexResources files =
        schema("<fieldType name='x' class='solr.DateRangeField'/><field name='name' type='x'/>");

    assertThatThrownBy(() -> IndexCompiler.compile(ANIMALS, files, TypeMapping.VERSION_1))
        .hasMessageContainingAll("DateRangeField", "version 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <field name='Name' type='text'/>                     | Name letter case
          <field name='_version_' type='long'/>                | Dropped _version_
          <dynamicField name='*_i' type='long'/>               | Dropped *_i map
          <field name='spare' type='text' stored='false'/>     | spare empty
          <field name='diet' type='text'/>                     | diet multiValued
          <field name='name' type='text' termVectors='true'/>  | name termVectors
          <feild name='name' type='text'/>                     | feild field?
          <fieldType name='p' class='solr.LatLonType' subFieldSuffix='_c'/><field name='name' type='p'/><field name='name_0_c' type='long'/> | Dropped name_0_c
          """)
  void aHarmlessOddityIsReported(String declarations, String words) {
    assertThat(compile(schema(declarations)).report())
        .anySatisfy(sentence -> assertThat(sentence).contains(words.split(" ", -1)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"(park,tag)", "( park , tag )", "((park),tag)", "(\"Park\", tag)", "tag,park"})
  void aCompositeKeyMayBeWrittenInManyWays(String key) {
    assertThat(compile(schema("<uniqueKey>" + key + "</uniqueKey>")).report()).isEmpty();
  }

  @Test
  void noUuidIsMadeUpForARow() {
    IndexResources files =
        schema(
            "<fieldType name='u' class='solr.UUIDField'/><field name='chip' type='u' default='NEW'/>");
    CompiledIndex index =
        IndexCompiler.compile(table(column("chip", DataTypes.UUID)), files, TypeMapping.VERSION_2);

    assertThat(index.schema().defaultValues()).isEmpty();
    assertThat(index.report()).singleElement().asString().contains("chip", "NEW");
  }

  @Test
  void oneKeyOfAMapCanHaveATypeOfItsOwn() {
    IndexSchema index =
        compile(
                schema(
                    "<dynamicField name='attr_*' type='string'/><field name='attr_bio' type='text'/>"))
            .schema();

    assertThat(index.field("attr_bio").orElseThrow().kind()).isEqualTo(FieldKind.WORDS);
    assertThat(index.field("attr_fur").orElseThrow().kind()).isEqualTo(FieldKind.STRING);
    assertThat(index.fieldOf("attr_")).isEmpty();
  }

  @Test
  void aFieldOfCopiesRevealsEveryColumnThatFeedsIt() {
    IndexSchema index =
        compile(
                schema(
                    "<field name='name' type='text'/><field name='kg' type='long'/><field name='all' type='text'/><copyField source='*' dest='all'/>"))
            .schema();

    assertThat(index.field("all").orElseThrow().columns()).containsExactlyInAnyOrder("name", "kg");
    assertThat(index.field("all").orElseThrow().multiValued()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"score", "two words", "_version_", "_cg_id", "größe"})
  void aNameThatSolrWouldMisreadGetsAHiddenField(String name) {
    IndexResources files = schema("<field name='" + name + "' type='string'/>");
    IndexSchema index =
        IndexCompiler.compile(table(column(name, DataTypes.TEXT)), files, TypeMapping.VERSION_2)
            .schema();

    assertThat(index.field(name).orElseThrow().solrName()).matches("_cg_f_\\w+");
  }
}
