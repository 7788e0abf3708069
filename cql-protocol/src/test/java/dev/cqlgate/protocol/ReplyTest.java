package dev.cqlgate.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReplyTest {
  private static final Reply WITH_PAYLOAD =
      new Reply(Reply.VOID.result(), List.of(), Map.of("key", ByteBuffer.allocate(8)), null);

  @Test
  void warningsDisplaceThePayloadBecauseTheJavaDriverMisreadsBoth() {
    Reply received = Reply.decode(WITH_PAYLOAD.plusWarnings(List.of("careful")).encode(4));

    assertThat(received.warnings()).containsExactly("careful");
    assertThat(received.payload()).isEmpty();
    assertThat(Reply.decode(WITH_PAYLOAD.encode(4)).payload()).containsOnlyKeys("key");
  }

  @Test
  void version3CarriesNeither() {
    assertThat(WITH_PAYLOAD.plusWarnings(List.of("careful")).encode(3).flags()).isZero();
  }

  @Test
  void anErrorThatQuotesAHugeTextStillFitsItsString() {
    Envelope error = CqlError.invalid("€".repeat(100_000)).encode(4);

    assertThat(CqlError.decode(error).getMessage()).startsWith("€€€").endsWith("...");
  }
}
