package dev.cqlgate.schema.compile;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.SolrType;
import dev.cqlgate.types.TypeMapping;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** An index's files, checked against its table and translated. It is immutable. */
@ThreadSafe
public final class CompiledIndex {
  /** The digests of release 0.1.0 have no version, and no dot. */
  private static final String DIGEST_VERSION = "2.";

  private final IndexSchema schema;
  private final IndexResources configSet;
  private final List<String> report;
  private final Map<String, SolrType> solrTypes = new LinkedHashMap<>();
  private final Map<String, FieldSignature> signatures;

  CompiledIndex(
      IndexSchema schema,
      IndexResources configSet,
      List<String> report,
      List<BoundField> fields,
      Map<String, FieldSignature> signatures) {
    this.schema = schema;
    this.configSet = configSet;
    this.report = report;
    this.signatures = new LinkedHashMap<>(signatures);
    fields.forEach(field -> solrTypes.put(field.name(), field.declared().solrType()));
  }

  public IndexSchema schema() {
    return schema;
  }

  /** The files that Solr gets. The same input gives the same bytes on every gateway. */
  public IndexResources configSet() {
    return configSet;
  }

  /** A sentence for each thing that was changed or dropped. Generated files give none. */
  public List<String> report() {
    return report;
  }

  /** The config set as Solr's upload takes it. */
  public byte[] zip() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String name : configSet.names()) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(configSet.bytes(name).orElseThrow());
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write a zip file in memory", e);
    }
    return bytes.toByteArray();
  }

  /** Whether a digest is of a config set that has what declared handlers need. */
  public static boolean servesHandlers(String digest) {
    return digest.startsWith(DIGEST_VERSION);
  }

  /** This index as release 0.1.0 compiled it: without the fields of suggesters. */
  public CompiledIndex withoutSuggesters() {
    Map<String, FieldSignature> kept = new LinkedHashMap<>(signatures);
    kept.values().removeIf(FieldSignature::servesSuggester);
    CompiledIndex earlier = new CompiledIndex(schema, configSet, report, List.of(), kept);
    earlier.solrTypes.putAll(solrTypes);
    return earlier;
  }

  /** A digest of the config set, after the version of the config set's layout. */
  public String digest() {
    // The XML covers the other files too, because their names contain a digest of their content.
    String xml =
        configSet.text(IndexResources.SCHEMA).orElseThrow()
            + configSet.text(IndexResources.CONFIG).orElseThrow();
    return DIGEST_VERSION
        + Digests.sha256Text(ByteBuffer.wrap(xml.getBytes(StandardCharsets.UTF_8)));
  }

  TypeMapping mapping() {
    return schema.config().mapping();
  }

  /** The type of each field, by the user's name for it. */
  Map<String, SolrType> solrTypes() {
    return solrTypes;
  }

  /** The signature of each Solr field, by name. */
  Map<String, FieldSignature> signatures() {
    return signatures;
  }
}
