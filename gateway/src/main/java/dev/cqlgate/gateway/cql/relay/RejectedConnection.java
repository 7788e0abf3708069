package dev.cqlgate.gateway.cql.relay;

import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.framing.EnvelopeChannel;
import dev.cqlgate.protocol.framing.MessageMemory;
import dev.cqlgate.protocol.framing.PeerKind;
import io.netty.channel.Channel;
import java.util.OptionalInt;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** A connection beyond the limit. It is told why on its first request, and then closed. */
final class RejectedConnection implements EnvelopeChannel.Listener {
  private static final long TIMEOUT_SECONDS = 5;

  private final CqlError reason;
  private final EnvelopeChannel client;
  private final Future<?> timer;

  RejectedConnection(Channel channel, int limit, MessageMemory memory) {
    reason =
        CqlError.overloaded(
            "This gateway already has its %d connections. Close some, or raise limits.connections"
                .formatted(limit));
    client = new EnvelopeChannel(channel, PeerKind.CLIENT, 0, memory, this);
    timer = channel.eventLoop().schedule(client::close, TIMEOUT_SECONDS, TimeUnit.SECONDS);
    channel.pipeline().addLast(client);
  }

  @Override
  public void onEnvelope(Envelope request) {
    client.send(reason.encode(request.version()).onStream(request.stream()));
    client.closeAfterWriting();
  }

  @Override
  public void onOversized(Envelope header, int length) {
    onEnvelope(header);
  }

  @Override
  public void onMalformed(CqlError error, OptionalInt replyVersion) {
    client.send(error.encode(replyVersion.orElse(Envelope.NEWEST_VERSION)));
    client.closeAfterWriting();
  }

  @Override
  public void onFlowChanged() {}

  @Override
  public void onClosed() {
    timer.cancel(false);
  }
}
