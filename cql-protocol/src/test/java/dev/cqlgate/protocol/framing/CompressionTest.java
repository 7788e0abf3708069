package dev.cqlgate.protocol.framing;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.MalformedMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CompressionTest {
  private static final int LIMIT = 4000;

  @Property(seed = "3", tries = 200)
  void aBodyComesBackUnlessItIsOverTheLimitOnceInflated(
      @ForAll boolean lz4, @ForAll @IntRange(max = 2 * LIMIT) int length) {
    Compression compression = lz4 ? Compression.LZ4 : Compression.SNAPPY;
    Envelope plain = new Envelope(4, 0, 1, Opcode.QUERY, new byte[length]);

    assertThat(outcomes(compression, compression.deflate(plain)))
        .containsExactly((length > LIMIT ? "oversized " : "plain ") + length);
  }

  @Property(seed = "4", tries = 2000)
  void aDamagedBodyHasOneOutcomeAndNeverPassesTheLimit(@ForAll boolean lz4, @ForAll long seed) {
    Compression compression = lz4 ? Compression.LZ4 : Compression.SNAPPY;
    Random random = new Random(seed);
    Envelope packed = compression.deflate(new Envelope(4, 0, 1, Opcode.QUERY, new byte[LIMIT]));
    packed.body()[random.nextInt(packed.body().length)] = (byte) random.nextInt();

    assertThat(outcomes(compression, packed))
        .singleElement()
        .asString()
        .matches("malformed|oversized \\d+|plain " + LIMIT);
  }

  private static List<String> outcomes(Compression compression, Envelope packed) {
    List<String> outcomes = new ArrayList<>();
    try {
      compression.inflate(
          packed,
          LIMIT,
          new EnvelopeSink() {
            @Override
            public void onEnvelope(Envelope envelope) {
              outcomes.add("plain " + envelope.body().length);
            }

            @Override
            public void onOversized(Envelope header, int length) {
              outcomes.add("oversized " + length);
            }
          });
    } catch (MalformedMessageException e) {
      outcomes.add("malformed");
    }
    return outcomes;
  }
}
