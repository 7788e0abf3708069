package dev.cqlgate.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.types.Cells;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PagingStateTest {
  private static final long FINGERPRINT = 7;
  private static final PagingState STATE =
      new PagingState(
          FINGERPRINT,
          1_700_000_000_000L,
          25,
          120,
          new PagePosition(
              "AoE",
              Optional.of(new PagePosition.AnchorHit("0a!b", -1)),
              Optional.of(new PagePosition.AnchorHit("0c!d", 2))));

  /** Clients keep states across upgrades of the gateway: never change these bytes. */
  private static final ByteBuffer FORMAT_1 =
      ByteBuffer.wrap(
          HexFormat.of()
              .parseHex(
                  "f74347530100000000000000070000018bcfe5680000000000000000190000007800000003416f45"
                      + "01ffffffffffffffff00000004306121620100000000000000020000000430632164d0a664f4"));

  @Test
  void opensAStateOfFormat1() {
    assertThat(PagingState.decode(FORMAT_1, FINGERPRINT)).isEqualTo(STATE);
    assertThat(STATE.encode()).isEqualTo(FORMAT_1);
  }

  @Test
  void noticesEveryChangedBitAndEveryCut() {
    for (int bit = 0; bit < FORMAT_1.remaining() * Byte.SIZE; bit++) {
      byte[] changed = Cells.toArray(FORMAT_1);
      changed[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      assertRefused(ByteBuffer.wrap(changed), "damaged");
      assertRefused(FORMAT_1.slice(0, bit / Byte.SIZE), "damaged");
    }
  }

  @Test
  void refusesTheStateOfAnotherSearch() {
    assertRefused(new PagingState(8, 0, 1, 0, STATE.position()).encode(), "another search");
  }

  @Test
  void refusesValuesThatNoGatewayWrites() {
    assertRefused(new PagingState(FINGERPRINT, 0, -1, 0, STATE.position()).encode(), "damaged");
    assertRefused(new PagingState(FINGERPRINT, 0, 1, 0, PagePosition.START).encode(), "damaged");
  }

  private static void assertRefused(ByteBuffer state, String words) {
    assertThatThrownBy(() -> PagingState.decode(state, FINGERPRINT))
        .hasFieldOrPropertyWithValue("code", SearchErrorCode.INVALID_PAGING_STATE)
        .hasMessageContainingAll(words, "first page");
  }
}
