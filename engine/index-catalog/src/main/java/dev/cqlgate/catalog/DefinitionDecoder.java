package dev.cqlgate.catalog;

import dev.cqlgate.catalog.DefinitionFormat.Encoded;
import dev.cqlgate.catalog.DefinitionFormat.UnreadableException;
import dev.cqlgate.types.TableId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Decodes stored documents, and remembers the last one of each table. A document names its files by
 * their digests, so an unchanged document needs no file to be read or hashed.
 *
 * <p>Not thread-safe: {@link LiveCatalog}'s lock guards it.
 */
final class DefinitionDecoder {
  private record Decoded(String document, Definition definition) {}

  private final Map<TableId, Decoded> lastDecoded = new HashMap<>();

  /**
   * Decodes one table's document.
   *
   * @param known gives the definition that this gateway holds, whose files need not be read again
   * @param storedFiles reads the content behind a digest
   */
  Definition decode(
      TableId table,
      String document,
      Function<TableId, Optional<Definition>> known,
      Function<String, Optional<byte[]>> storedFiles)
      throws UnreadableException {
    Decoded last = lastDecoded.get(table);
    if (last == null || !last.document().equals(document)) {
      last = new Decoded(document, decodeChanged(table, document, known.apply(table), storedFiles));
      lastDecoded.put(table, last);
    }
    return last.definition();
  }

  /** Forgets all other tables. */
  void retain(Set<TableId> tables) {
    lastDecoded.keySet().retainAll(tables);
  }

  private static Definition decodeChanged(
      TableId table,
      String document,
      Optional<Definition> known,
      Function<String, Optional<byte[]>> storedFiles)
      throws UnreadableException {
    if (known.isEmpty()) {
      return DefinitionFormat.decode(table, document, storedFiles);
    }
    Encoded encoded = DefinitionFormat.encode(known.get());
    if (encoded.document().equals(document)) {
      return known.get();
    }
    return DefinitionFormat.decode(
        table,
        document,
        digest ->
            Optional.ofNullable(encoded.files().get(digest)).or(() -> storedFiles.apply(digest)));
  }
}
