package dev.cqlgate.catalog;

import static dev.cqlgate.catalog.SampleDefinition.DEFINITION;
import static dev.cqlgate.catalog.SampleDefinition.TABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.catalog.DefinitionFormat.Encoded;
import dev.cqlgate.catalog.DefinitionFormat.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DefinitionDecoderTest {
  private final DefinitionDecoder decoder = new DefinitionDecoder();
  private final List<String> filesRead = new ArrayList<>();
  private int knownLookups;

  @Test
  void anUnchangedDocumentNeedsNoFileToBeReadOrHashed() throws UnreadableException {
    Definition first = decode(DEFINITION, Optional.empty());
    assertThat(first).isEqualTo(DEFINITION);
    filesRead.clear();

    assertThat(decode(DEFINITION, Optional.of(first))).isSameAs(first);
    assertThat(filesRead).isEmpty();
    assertThat(knownLookups).isEqualTo(1);
  }

  @Test
  void aChangedDocumentReadsOnlyItsNewFiles() throws UnreadableException {
    decode(DEFINITION, Optional.empty());
    filesRead.clear();
    Definition changed = DEFINITION.withPending(DEFINITION.pending().with("new.txt", "new words"));

    assertThat(decode(changed, Optional.of(DEFINITION))).isEqualTo(changed);
    assertThat(filesRead).hasSize(1);
  }

  @Test
  void aDocumentThatThisGatewayWroteReadsNoFile() throws UnreadableException {
    assertThat(decode(DEFINITION, Optional.of(DEFINITION))).isSameAs(DEFINITION);
    assertThat(filesRead).isEmpty();
  }

  @Test
  void aRemovedTableIsForgotten() throws UnreadableException {
    Definition first = decode(DEFINITION, Optional.empty());
    decoder.retain(Set.of());

    assertThat(decode(DEFINITION, Optional.empty())).isNotSameAs(first);
  }

  private Definition decode(Definition stored, Optional<Definition> known)
      throws UnreadableException {
    Encoded encoded = DefinitionFormat.encode(stored);
    return decoder.decode(
        TABLE,
        encoded.document(),
        table -> {
          knownLookups++;
          return known;
        },
        digest -> {
          filesRead.add(digest);
          return Optional.ofNullable(encoded.files().get(digest));
        });
  }
}
