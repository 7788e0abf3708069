package dev.cqlgate.gateway.http.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.schema.generate.ColumnChoice;
import dev.cqlgate.schema.generate.IndexRequest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoreOptionsTest {
  @Test
  void inlineOptionsBecomeTheClausesOfCreate() {
    assertThat(
            CoreOptions.parse(
                "include_columns:id, 'name'#generate_DocValues_for_fields:name#rt:true#type_mapping_version:1#resource_generation_profiles:[spaceSavingAll]#lenient:true"))
        .isEqualTo(
            new IndexRequest(
                List.of(
                    new ColumnChoice(List.of("id"), Map.of()),
                    new ColumnChoice(List.of("name"), Map.of("docValues", "true"))),
                List.of("spaceSavingAll"),
                Map.of("realtime", "true", "typeMappingVersion", "1"),
                true));
  }

  @Test
  void aYamlFileMeansTheSameInAnyEncoding() {
    String yaml =
        "# Ours\r\nexclude_columns:\r\n  - a\r\n  - b\r\ngenerate_docvalues_for_fields: '*'\r\nrt:\r\n";
    assertThat(
            CoreOptions.parse(
                CoreOptionsFile.inline("file", yaml.getBytes(StandardCharsets.UTF_16))))
        .isEqualTo(CoreOptions.parse("exclude_columns:a,b#generate_docvalues_for_fields:*"));
  }

  @ParameterizedTest
  @CsvSource({
    "lenient, Write each once",
    "rt:true#rt:false, Write each once",
    "include_colums:a, include_columns",
    "lenient:perhaps, perhaps"
  })
  void aMistakeIsNamed(String inline, String words) {
    assertThatThrownBy(() -> CoreOptions.parse(inline)).hasMessageContaining(words);
  }

  @ParameterizedTest
  @CsvSource({"lenient:true, blank after the colon", "'a: b: c', line 1"})
  void aFileThatIsNotYamlIsNamed(String content, String words) {
    assertThatThrownBy(() -> CoreOptionsFile.inline("options.yaml", content.getBytes(UTF_8)))
        .hasMessageContainingAll("options.yaml", words);
  }
}
