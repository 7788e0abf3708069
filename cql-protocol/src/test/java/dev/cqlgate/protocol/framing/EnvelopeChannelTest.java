package dev.cqlgate.protocol.framing;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Sends envelopes from one link to another, in any pieces and with any damage. */
class EnvelopeChannelTest {
  private static final int LIMIT = 300_000;

  enum Framing {
    BARE,
    SEGMENTS,
    LZ4_SEGMENTS
  }

  @Property(seed = "1", tries = 60)
  void envelopesArriveWholeHoweverTheirBytesAreCut(@ForAll Framing framing, @ForAll long seed) {
    Random random = new Random(seed);
    List<Envelope> sent = envelopes(random, LIMIT);

    End receiver = receive(framing, encode(framing, sent), random);

    assertThat(receiver.faults).isEmpty();
    assertThat(receiver.envelopes).hasSameSizeAs(sent);
    for (int i = 0; i < sent.size(); i++) {
      assertThat(receiver.envelopes.get(i).stream()).isEqualTo(sent.get(i).stream());
      assertThat(Arrays.equals(receiver.envelopes.get(i).body(), sent.get(i).body())).isTrue();
    }
  }

  @Property(seed = "2", tries = 1500)
  void damagedBytesGiveAtMostOneProtocolErrorAndLeakNothing(
      @ForAll Framing framing, @ForAll long seed) {
    Random random = new Random(seed);
    List<Envelope> sent = envelopes(random, 200);
    byte[] bytes = encode(framing, sent);
    for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }

    End receiver =
        receive(framing, Arrays.copyOf(bytes, 1 + random.nextInt(bytes.length + 20)), random);

    assertThat(receiver.faults).hasSizeLessThanOrEqualTo(1);
    if (framing != Framing.BARE) {
      for (int i = 0; i < receiver.envelopes.size(); i++) {
        assertThat(receiver.envelopes.get(i).body())
            .as("checksummed")
            .isEqualTo(sent.get(i).body());
      }
    }
  }

  @Example
  void aDeclaredLengthOverTheLimitIsReportedAtOnceAndItsBodySkipped() {
    Envelope large = new Envelope(4, 0, 1, Opcode.QUERY, new byte[LIMIT + 1]);
    Envelope small = new Envelope(4, 0, 2, Opcode.OPTIONS, new byte[0]);
    byte[] bytes = encode(Framing.BARE, List.of(large, small));

    assertThat(receive(Framing.BARE, Arrays.copyOf(bytes, 9), new Random(1)).oversized)
        .containsExactly(LIMIT + 1);
    assertThat(receive(Framing.BARE, bytes, new Random(1)).envelopes)
        .extracting(Envelope::stream)
        .containsExactly(2);
  }

  @Property(seed = "3")
  void aLargeMessageWaitsInItsSocketUntilAnotherGivesUpItsRoom(@ForAll Framing framing) {
    byte[] body = new byte[LIMIT];
    new Random(1).nextBytes(body);
    byte[] bytes = encode(framing, List.of(new Envelope(5, 0, 1, Opcode.QUERY, body)));
    int half = bytes.length / 2;
    MessageMemory memory = new MessageMemory(new MemoryBudget(LIMIT), new MemoryBudget(LIMIT));
    End first = new End(PeerKind.CLIENT, framing, memory);
    End second = new End(PeerKind.CLIENT, framing, memory);

    first.channel.writeInbound(Unpooled.copiedBuffer(bytes, 0, half));
    second.channel.writeInbound(Unpooled.copiedBuffer(bytes, 0, half));
    assertThat(first.subject.awaitsPeer()).isTrue();
    assertThat(second.channel.config().isAutoRead()).isFalse();

    first.close();
    second.channel.runPendingTasks();
    assertThat(second.channel.config().isAutoRead()).isTrue();

    second.channel.writeInbound(Unpooled.copiedBuffer(bytes, half, bytes.length - half));
    assertThat(second.envelopes)
        .singleElement()
        .matches(whole -> Arrays.equals(whole.body(), body));
    assertThat(memory.requests().claim(LIMIT, () -> {}).isGranted())
        .as("all room is back")
        .isTrue();
    second.close();
  }

  @Example
  void writesTheHeaderOfTheSpecification() {
    Envelope envelope = new Envelope(4, 2, 0x0102, Opcode.QUERY, new byte[] {9});

    assertThat(HexFormat.of().formatHex(encode(Framing.BARE, List.of(envelope))))
        .isEqualTo("04020102070000000109");
  }

  private static List<Envelope> envelopes(Random random, int longest) {
    List<Envelope> envelopes = new ArrayList<>();
    for (int stream = random.nextInt(6); stream >= 0; stream--) {
      byte[] body = new byte[random.nextInt(random.nextBoolean() ? 30 : longest)];
      if (random.nextBoolean()) {
        random.nextBytes(body);
      }
      envelopes.add(new Envelope(5, 0, stream, Opcode.QUERY, body));
    }
    return envelopes;
  }

  private static byte[] encode(Framing framing, List<Envelope> envelopes) {
    End sender = new End(PeerKind.CASSANDRA, framing);
    envelopes.forEach(sender.subject::send);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    sender.channel.runPendingTasks();
    for (ByteBuf out = sender.channel.readOutbound();
        out != null;
        out = sender.channel.readOutbound()) {
      bytes.writeBytes(ByteBufUtil.getBytes(out));
      out.release();
    }
    sender.close();
    return bytes.toByteArray();
  }

  private static End receive(Framing framing, byte[] bytes, Random random) {
    End receiver = new End(PeerKind.CLIENT, framing);
    for (int at = 0; at < bytes.length; ) {
      int length =
          Math.min(bytes.length - at, 1 + random.nextInt(random.nextBoolean() ? 9 : 70_000));
      receiver.channel.writeInbound(receiver.allocator.heapBuffer().writeBytes(bytes, at, length));
      at += length;
    }
    assertThat(receiver.channel.isOpen()).as("no unexpected fault closed it").isTrue();
    receiver.close();
    return receiver;
  }

  private static final class End implements EnvelopeChannel.Listener {
    final UnpooledByteBufAllocator allocator = new UnpooledByteBufAllocator(false, true);
    final EmbeddedChannel channel = new EmbeddedChannel();
    final List<Envelope> envelopes = new ArrayList<>();
    final List<Integer> oversized = new ArrayList<>();
    final List<CqlError> faults = new ArrayList<>();
    final EnvelopeChannel subject;

    End(PeerKind peer, Framing framing) {
      this(peer, framing, MessageMemory.ofHeap());
    }

    End(PeerKind peer, Framing framing, MessageMemory memory) {
      channel.config().setAllocator(allocator);
      subject = new EnvelopeChannel(channel, peer, LIMIT, memory, this);
      channel.pipeline().addLast(subject);
      if (framing != Framing.BARE) {
        subject.useSegments(framing == Framing.SEGMENTS ? Compression.NONE : Compression.LZ4);
      }
    }

    void close() {
      channel.finishAndReleaseAll();
      assertThat(allocator.metric().usedHeapMemory() + allocator.metric().usedDirectMemory())
          .as("bytes not released")
          .isZero();
    }

    @Override
    public void onEnvelope(Envelope envelope) {
      envelopes.add(envelope);
    }

    @Override
    public void onOversized(Envelope header, int length) {
      oversized.add(length);
    }

    @Override
    public void onMalformed(CqlError error, OptionalInt replyVersion) {
      faults.add(error);
    }

    @Override
    public void onFlowChanged() {}

    @Override
    public void onClosed() {}
  }
}
