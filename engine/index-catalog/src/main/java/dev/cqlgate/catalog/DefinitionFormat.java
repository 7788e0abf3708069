package dev.cqlgate.catalog;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.DriverException;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TypeMapping;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A definition as it is stored: a small JSON document that names its files by their digests. So a
 * file is kept once however many states share it, and a change writes only what is new.
 */
final class DefinitionFormat {
  private static final int VERSION = 1;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .build();

  private DefinitionFormat() {}

  /** A definition's document, and the contents of its files by digest. */
  record Encoded(String document, Map<String, byte[]> files) {}

  /** A document that this gateway cannot read. The message completes "its definition ...". */
  static final class UnreadableException extends Exception {
    UnreadableException(String message) {
      super(message);
    }
  }

  record DefinitionJson(
      int format, UUID tableId, SortedMap<String, String> pending, @Nullable IndexJson active) {}

  record IndexJson(
      GenerationJson serving,
      @Nullable GenerationJson filling,
      long truncatedAt,
      SortedSet<String> dumpNames) {}

  record GenerationJson(
      String collection,
      boolean created,
      SortedMap<String, String> files,
      int mappingVersion,
      String configSet,
      String configDigest,
      String columnsDigest,
      SortedSet<String> retiredFields,
      @Nullable UUID build,
      @Nullable String reindexReason) {}

  static Encoded encode(Definition definition) {
    Map<String, byte[]> files = new HashMap<>();
    DefinitionJson json =
        new DefinitionJson(
            VERSION,
            definition.tableUuid(),
            encode(definition.pending(), files),
            definition.active().map(index -> encode(index, files)).orElse(null));
    return new Encoded(JSON.valueToTree(json).toString(), files);
  }

  private static IndexJson encode(ActiveIndex index, Map<String, byte[]> files) {
    return new IndexJson(
        encode(index.serving(), files),
        index.filling().map(generation -> encode(generation, files)).orElse(null),
        index.truncatedAt(),
        new TreeSet<>(index.dumpNames()));
  }

  private static GenerationJson encode(StoredGeneration generation, Map<String, byte[]> files) {
    Configuration configuration = generation.configuration();
    return new GenerationJson(
        generation.collection(),
        generation.created(),
        encode(configuration.resources(), files),
        configuration.mapping().version(),
        configuration.configSet(),
        configuration.configDigest(),
        configuration.columnsDigest(),
        new TreeSet<>(generation.retiredFields()),
        generation.build().orElse(null),
        generation.reindexReason().orElse(null));
  }

  private static SortedMap<String, String> encode(
      IndexResources resources, Map<String, byte[]> files) {
    SortedMap<String, String> digests = new TreeMap<>();
    for (String name : resources.names()) {
      byte[] content = resources.bytes(name).orElseThrow();
      String digest = Digests.sha256Text(ByteBuffer.wrap(content));
      digests.put(name, digest);
      files.put(digest, content);
    }
    return digests;
  }

  /** Reads a document, and asks {@code files} for the content behind each digest. */
  static Definition decode(TableId table, String document, Function<String, Optional<byte[]>> files)
      throws UnreadableException {
    DefinitionJson json = parse(document);
    IndexJson index = json.active();
    try {
      return new Definition(
          table,
          requireNonNull(json.tableId()),
          decode(json.pending(), files),
          index == null ? Optional.empty() : Optional.of(decode(index, files)));
    } catch (RuntimeException e) {
      if (e instanceof DriverException) {
        throw e;
      }
      // One damaged document must not make the other indexes unreadable.
      throw damaged("a part is missing or out of range");
    }
  }

  private static DefinitionJson parse(String document) throws UnreadableException {
    try {
      int format = JSON.readTree(document).path("format").asInt();
      if (format > VERSION) {
        throw new UnreadableException(
            "has format %d, and this gateway reads up to format %d. Upgrade the gateway."
                .formatted(format, VERSION));
      }
      if (format == VERSION) {
        return JSON.readValue(document, DefinitionJson.class);
      }
      throw damaged("it names no format");
    } catch (JsonProcessingException e) {
      throw damaged(e.getOriginalMessage());
    }
  }

  private static ActiveIndex decode(IndexJson json, Function<String, Optional<byte[]>> files)
      throws UnreadableException {
    GenerationJson filling = json.filling();
    return new ActiveIndex(
        decode(json.serving(), files),
        filling == null ? Optional.empty() : Optional.of(decode(filling, files)),
        json.truncatedAt(),
        json.dumpNames());
  }

  private static StoredGeneration decode(
      GenerationJson json, Function<String, Optional<byte[]>> files) throws UnreadableException {
    return new StoredGeneration(
        requireNonNull(json.collection()),
        json.created(),
        new Configuration(
            decode(json.files(), files),
            TypeMapping.of(json.mappingVersion()),
            requireNonNull(json.configSet()),
            requireNonNull(json.configDigest()),
            requireNonNull(json.columnsDigest())),
        json.retiredFields(),
        Optional.ofNullable(json.build()),
        Optional.ofNullable(json.reindexReason()));
  }

  private static IndexResources decode(
      Map<String, String> digests, Function<String, Optional<byte[]>> files)
      throws UnreadableException {
    Map<String, byte[]> contents = new HashMap<>();
    for (Map.Entry<String, String> file : digests.entrySet()) {
      contents.put(
          file.getKey(),
          files.apply(file.getValue()).orElseThrow(() -> damaged(file.getKey() + " is missing")));
    }
    return IndexResources.of(contents);
  }

  private static UnreadableException damaged(String detail) {
    return new UnreadableException(
        "is damaged ("
            + detail
            + "). Restore the gateway's keyspace from a backup, or DROP SEARCH INDEX and create it again.");
  }
}
