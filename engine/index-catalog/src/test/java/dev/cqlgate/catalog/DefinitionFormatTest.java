package dev.cqlgate.catalog;

import static dev.cqlgate.catalog.SampleDefinition.DEFINITION;
import static dev.cqlgate.catalog.SampleDefinition.TABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.catalog.DefinitionFormat.UnreadableException;
import dev.cqlgate.types.text.DataFiles;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefinitionFormatTest {
  /** Clusters hold documents like this one, so the file must never change. */
  private static final String FROZEN =
      DataFiles.text(DefinitionFormatTest.class, "definition-1.json");

  private static final Map<String, byte[]> FILES = DefinitionFormat.encode(DEFINITION).files();

  @Test
  void opensTheFrozenSampleOfFormat1() throws UnreadableException {
    assertThat(decode(FROZEN)).isEqualTo(DEFINITION);
  }

  @Test
  void writesWhatOlderGatewaysOfFormat1Read() throws JsonProcessingException {
    ObjectMapper json = new ObjectMapper();
    assertThat(json.readTree(DefinitionFormat.encode(DEFINITION).document()))
        .isEqualTo(json.readTree(FROZEN));
  }

  @Test
  void keepsAFileOnceHoweverManyStatesShareIt() {
    assertThat(FILES).hasSize(3);
  }

  @Test
  void keepsFilesThatHaveNoIndex() throws UnreadableException {
    Definition unloaded = DEFINITION.withoutActive();
    assertThat(decode(DefinitionFormat.encode(unloaded).document())).isEqualTo(unloaded);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1,             | "format": 2,         | Upgrade the gateway
          "format": 1,             | ''                   | names no format
          "collection": "pets_a",  | ''                   | is damaged
          "configSet": "pets_b",   | ''                   | is damaged
          "mappingVersion": 1      | "mappingVersion": 7  | is damaged
          "schema.xml": "          | "schema.xml": "x     | schema.xml is missing
          "active": {              | "active": [          | is damaged
          """)
  void saysWhyItCannotReadADocument(String part, String replacement, String reason) {
    assertThatThrownBy(() -> decode(FROZEN.replace(part, replacement)))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContaining(reason);
  }

  private static Definition decode(String document) throws UnreadableException {
    return DefinitionFormat.decode(
        TABLE, document, digest -> Optional.ofNullable(FILES.get(digest)));
  }
}
