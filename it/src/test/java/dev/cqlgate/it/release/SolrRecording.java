package dev.cqlgate.it.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.solr.client.solrj.request.JavaBinUpdateRequestCodec;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.SolrInputDocument;

/**
 * The config sets and the documents that a gateway has sent to Solr. They are taken from its
 * requests, because Solr cannot give back the fields that it indexes and does not store.
 */
final class SolrRecording {
  private static final byte JAVABIN_VERSION = 2;

  private final List<Map.Entry<URI, byte[]>> requests = new CopyOnWriteArrayList<>();

  void add(URI url, byte[] body) {
    requests.add(Map.entry(url, body));
  }

  /** Writes a folder for each collection. A collection's first config set has its name. */
  void writeTo(Path folder) throws IOException {
    Map<String, Map<Object, SolrInputDocument>> collections = new HashMap<>();
    for (Map.Entry<URI, byte[]> request : requests) {
      URI url = request.getKey();
      byte[] body = request.getValue();
      if (String.valueOf(url.getQuery()).contains("action=UPLOAD")) {
        String name = url.getQuery().replaceFirst(".*\\bname=([^&]*).*", "$1");
        unzip(body, folder.resolve(name).resolve(ReleasedData.CONFIG_SET));
      } else if (url.getPath().endsWith("/update")
          && body.length > 0
          && body[0] == JAVABIN_VERSION) {
        String name = url.getPath().replaceFirst(".*/(.*)/update", "$1");
        readDocuments(body, collections.computeIfAbsent(name, absent -> new LinkedHashMap<>()));
      }
    }
    for (Map.Entry<String, Map<Object, SolrInputDocument>> collection : collections.entrySet()) {
      String json =
          collection.getValue().values().stream()
              .map(document -> ReleasedData.JSON.valueToTree(fields(document)).toString())
              .collect(joining(",\n", "[\n", "\n]\n"));
      ReleasedData.write(
          folder.resolve(collection.getKey()).resolve(ReleasedData.DOCUMENTS),
          json.getBytes(UTF_8));
    }
  }

  private static void unzip(byte[] zip, Path folder) throws IOException {
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        ReleasedData.write(folder.resolve(entry.getName()), in.readAllBytes());
      }
    }
  }

  private static void readDocuments(byte[] javabin, Map<Object, SolrInputDocument> byId)
      throws IOException {
    UpdateRequest update =
        new JavaBinUpdateRequestCodec()
            .unmarshal(
                new ByteArrayInputStream(javabin),
                (document, request, commitWithin, overwrite) -> {
                  if (document != null) {
                    byId.put(document.getFieldValue("_cg_id"), document);
                  }
                });
    assertThat(update.getDeleteById()).as("deletes, which are not recorded").isNullOrEmpty();
  }

  /**
   * Leaves out {@code _version_}, which is the condition of an update and no part of its content.
   */
  private static Map<String, Object> fields(SolrInputDocument document) {
    Map<String, Object> fields = new TreeMap<>();
    document.forEach((name, field) -> fields.put(name, jsonValue(field.getValue())));
    fields.remove("_version_");
    if (document.hasChildDocuments()) {
      fields.put(
          "_childDocuments_",
          document.getChildDocuments().stream().map(SolrRecording::fields).toList());
    }
    return fields;
  }

  private static Object jsonValue(Object value) {
    if (value instanceof Collection<?> values) {
      return values.stream().map(SolrRecording::jsonValue).toList();
    }
    return value instanceof Date date ? date.toInstant().toString() : value;
  }
}
