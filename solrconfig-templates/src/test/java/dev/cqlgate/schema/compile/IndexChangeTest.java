package dev.cqlgate.schema.compile;

import static dev.cqlgate.schema.Samples.ANIMALS;
import static dev.cqlgate.schema.Samples.compile;
import static dev.cqlgate.schema.Samples.schema;
import static dev.cqlgate.schema.Samples.withConfig;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.types.TypeMapping;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexChangeTest {
  private static final String NAME = "<field name='name' type='text'/>";
  private static final String PLAIN_LONG =
      "<fieldType name='plain' class='solr.LongField'/><field name='kg' type='plain'/>";
  private static final String TRIE_LONG = "<field name='kg' type='long'/>";

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 0", "1, 2", "2, 0"})
  void anotherVersionNeedsForceAndThenAReindex(int from, int to) {
    IndexResources active = versioned(NAME, from, false);

    assertThatThrownBy(() -> change(active, versioned(NAME, to, false)))
        .hasMessageContainingAll("dseTypeMappingVersion " + from, "has " + to, "force");
    assertThat(change(active, versioned(NAME, to, true)).reindexReason())
        .contains("dseTypeMappingVersion is now " + to);
  }

  @Test
  void forceCannotMakeAValidatorFit() {
    String numberInText = "<field name='name' type='long'/>";

    assertThatThrownBy(
            () -> change(versioned(numberInText, 0, false), versioned(numberInText, 1, true)))
        .hasMessageContainingAll("name", "TrieLongField", "LongType", "UTF8Type");
  }

  @Test
  void anotherSolrTypeNeedsForceBeforeVersionTwo() {
    assertThatThrownBy(
            () -> change(versioned(PLAIN_LONG, 1, false), versioned(TRIE_LONG, 1, false)))
        .hasMessageContainingAll("kg", "LongField to TrieLongField", "force");
    assertThat(
            change(versioned(PLAIN_LONG, 1, false), versioned(TRIE_LONG, 1, true)).reindexReason())
        .contains("field kg has changed");
    assertThat(
            change(versioned(PLAIN_LONG, 2, false), versioned(TRIE_LONG, 2, false)).reindexReason())
        .contains("field kg has changed");
  }

  @Test
  void aConfigThatNamesNoVersionKeepsThatOfTheIndex() {
    assertThat(change(versioned(NAME, 0, false), schema(NAME)).next().schema().config().mapping())
        .isEqualTo(TypeMapping.VERSION_0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <field name='name' type='text'/><defaultSearchField>name</defaultSearchField> | false |
          <field name='name' type='text'/><field name='kg' type='long'/>                | false | field kg is new
          <field name='name' type='text' default='x'/>                                  | false | field name has changed
          <field name='spare' type='text' indexed='false' stored='false'/>              | false | its documents still hold column name
          <field name='name' type='string'/>                                            | true  | field name has changed
          <field name='name' type='text' omitNorms='true'/>                             | true  | field name has changed
          """)
  void aChangeNeedsAReindexOrANewCollectionOnlyWhereNecessary(
      String declarations, boolean newCollection, String reason) {
    IndexChange change = change(schema(NAME), schema(declarations));

    assertThat(change.needsNewCollection()).isEqualTo(newCollection);
    assertThat(change.reindexReason()).isEqualTo(Optional.ofNullable(reason));
  }

  @Test
  void aChangedWordListNeedsAReindexOnlyIfDocumentsPassThroughIt() {
    IndexResources files =
        schema(
                """
            <fieldType name='own' class='solr.TextField'>
              <analyzer type='index'><tokenizer name='standard'/><filter name='stop' words='index.txt'/></analyzer>
              <analyzer type='query'><tokenizer name='standard'/><filter name='stop' words='query.txt'/></analyzer>
            </fieldType><field name='name' type='own'/>""")
            .with("index.txt", "a")
            .with("query.txt", "a");

    assertThat(change(files, files.with("query.txt", "b")).reindexReason()).isEmpty();
    assertThat(change(files, files.with("index.txt", "b")).reindexReason()).isPresent();
  }

  @Test
  void addingADroppedFieldAgainNeedsANewCollection() {
    IndexChange dropped = change(schema(NAME), schema(""));
    IndexChange back =
        IndexChange.of(
            dropped.next(),
            dropped.retiredFields(),
            ANIMALS,
            schema("<field name='name' type='string'/>"));

    assertThat(dropped.needsNewCollection()).isFalse();
    assertThat(back.needsNewCollection()).isTrue();
    assertThat(back.retiredFields()).isEmpty();
  }

  @Test
  void aKeyOfAMapThatGetsAnotherTypeNeedsANewCollection() {
    String map = "<dynamicField name='attr_*' type='string'/>";

    assertThat(
            change(schema(map), schema(map + "<field name='attr_bio' type='text'/>"))
                .needsNewCollection())
        .isTrue();
    assertThat(change(schema(map), schema(map + NAME)).needsNewCollection()).isFalse();
  }

  @Test
  void theFirstFieldOfAUserTypeNeedsANewCollection() {
    assertThat(
            change(schema(NAME), schema(NAME + "<field name='vets.name' type='text'/>"))
                .needsNewCollection())
        .isTrue();
  }

  private static IndexResources versioned(String declarations, int version, boolean force) {
    return withConfig(
        schema(declarations),
        "<dseTypeMappingVersion force='%s'>%d</dseTypeMappingVersion>".formatted(force, version));
  }

  private static IndexChange change(IndexResources active, IndexResources pending) {
    return IndexChange.of(compile(active), Set.of(), ANIMALS, pending);
  }
}
