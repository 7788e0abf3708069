package dev.cqlgate.schema.document;

import static dev.cqlgate.schema.Samples.column;
import static dev.cqlgate.schema.Samples.compile;
import static dev.cqlgate.schema.Samples.generated;
import static dev.cqlgate.schema.Samples.schema;
import static dev.cqlgate.schema.Samples.schemaText;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.codec.TypeCodec;
import com.datastax.oss.driver.api.core.type.codec.registry.CodecRegistry;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.text.DataFiles;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DocumentMapperTest {
  private static final Map<String, String> OTTER =
      Map.of(
          "park",
          "'north'",
          "tag",
          "1",
          "name",
          "'Old Otter'",
          "kg",
          "9",
          "diet",
          "{'fish'}",
          "attr_",
          "{'attr_fur': 'brown', 'eyes': 'green'}",
          "vets",
          "[{name: 'ines', age: 40}, {name: 'rui'}]");
  private static final RowKey KEY =
      RowKey.of(List.of(UTF_8.encode("north")), List.of(ByteBuffer.allocate(4).putInt(0, 1)));

  /** Collections hold such documents. A failure here means that a new format version is due. */
  @Test
  void aDocumentOfFormatOneIsFrozen() {
    assertThat(DocumentFields.FORMAT_VERSION).isEqualTo(1);
    // The row's position is optional in this format.
    assertThat(text(map(generated(), OTTER)))
        .isEqualTo(
            DataFiles.text(DocumentMapperTest.class, "document-1.txt")
                .replaceFirst("(_cg_cells = .*)]", "$1, o, oa3efd3984a4425d880000001-]"));
  }

  @Test
  void everyFieldOfADocumentIsInSolrsSchema() {
    String solr = schemaText(compile(generated()).configSet());
    Document row = map(generated(), OTTER);

    assertThat(row.fields().keySet())
        .filteredOn(name -> !name.contains("attr_fur"))
        .allSatisfy(name -> assertThat(solr).contains("name=\"" + name + "\""));
  }

  @Test
  void aKeyOfAMapCannotWriteToAnotherField() {
    Document row = map(generated(), Map.of("attr_", "{'name': 'x', '_cg_live': 'x', 'kg': 'x'}"));

    assertThat(row.fields())
        .doesNotContainKeys("name", "kg")
        .containsEntry(DocumentFields.LIVE, true);
  }

  @Test
  void copiesAreCutToTheirLimitAndNotCopiedOn() {
    IndexResources files =
        schema(
            """
            <field name='name' type='text'/><field name='kg' type='long'/>
            <field name='all' type='text'/><field name='again' type='text'/>
            <copyField source='name' dest='all' maxChars='2'/><copyField source='kg' dest='all'/>
            <copyField source='all' dest='again'/>""");

    assertThat(map(files, Map.of("name", "'😀😀😀'", "kg", "9")).fields())
        .containsEntry("all", List.of("9", "😀😀"))
        .doesNotContainKey("again");
  }

  @Test
  void aStarCopiesEachIndexedEntryOfAMapOnce() {
    IndexResources files =
        schema(
            "<dynamicField name='attr_*' type='text'/><field name='all' type='text'/><copyField source='*' dest='all'/>");

    assertThat(map(files, OTTER).fields()).containsEntry("all", "brown");
  }

  @Test
  void aDefaultFillsOnlyAnEmptyField() {
    IndexResources files = schema("<field name='name' type='string' default='none'/>");

    assertThat(map(files, Map.of()).fields()).containsEntry("name", "none");
    assertThat(map(files, OTTER).fields()).containsEntry("name", "Old Otter");
  }

  @Test
  void aDefaultIsNotCopied() {
    IndexResources files =
        schema(
            "<field name='name' type='string'/><field name='kind' type='string' default='pet'/>"
                + "<field name='all' type='text' multiValued='true'/>"
                + "<copyField source='name' dest='all'/><copyField source='kind' dest='all'/>");

    assertThat(map(files, OTTER).fields())
        .containsEntry("kind", "pet")
        .containsEntry("all", "Old Otter");
  }

  @Test
  void theHashFollowsTheIndexedCellsAlone() {
    DocumentMapper mapper = mapper(schema("<field name='name' type='text'/>"));
    long hash = mapper.hash(cells(Map.of("name", "''")));

    assertThat(mapper.hash(cells(Map.of("name", "''", "kg", "1")))).isEqualTo(hash);
    assertThat(mapper.hash(cells(Map.of()))).isNotEqualTo(hash);
  }

  @Test
  void aRejectedRowKeepsItsKeyAndHashButIsNotLive() {
    DocumentMapper mapper = mapper(generated());

    assertThat(mapper.placeholder(KEY, cells(OTTER), "why").fields())
        .containsEntry(DocumentFields.ID, KEY.solrId())
        .containsEntry(DocumentFields.HASH, mapper.hash(cells(OTTER)))
        .containsEntry(DocumentFields.REJECTED, "why")
        .doesNotContainKey(DocumentFields.LIVE);
  }

  private static DocumentMapper mapper(IndexResources files) {
    return new DocumentMapper(compile(files).schema());
  }

  private static Document map(IndexResources files, Map<String, String> literals) {
    return mapper(files).map(KEY, cells(literals));
  }

  private static DocumentMapper.RowCells cells(Map<String, String> literals) {
    return column -> {
      TypeCodec<Object> codec = CodecRegistry.DEFAULT.codecFor(column.type());
      return codec.encode(codec.parse(literals.get(column.name())), ProtocolVersion.V4);
    };
  }

  private static String text(Document document) {
    StringBuilder text = new StringBuilder();
    document
        .fields()
        .forEach(
            (name, value) ->
                text.append(
                    name
                        + " = "
                        + (value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value)
                        + "\n"));
    document.children().forEach(child -> text.append("child:\n").append(text(child).indent(2)));
    return text.toString();
  }
}
