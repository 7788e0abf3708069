package dev.cqlgate.gateway.http.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * The client's end of an embedded channel. Like a socket, it gives input only when asked to read.
 */
final class EmbeddedClient {
  private final ByteBufAllocator allocator;
  private final EmbeddedChannel channel;
  private final StringBuilder unread = new StringBuilder();
  private final StringBuilder received = new StringBuilder();
  private final Queue<ChannelPromise> stalledWrites = new ArrayDeque<>();
  private boolean readRequested;
  private boolean stalled;

  EmbeddedClient(ByteBufAllocator allocator, Consumer<Channel> server) {
    this.allocator = allocator;
    channel =
        new EmbeddedChannel(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel accepted) {
                accepted.config().setAllocator(allocator);
                accepted.pipeline().addLast(new FakeSocket());
                server.accept(accepted);
              }
            });
  }

  void send(String text) {
    unread.append(text);
    run();
  }

  /** Runs the server until it waits. */
  void run() {
    channel.runPendingTasks();
    while (readRequested && !unread.isEmpty() && channel.isActive()) {
      readRequested = false;
      int length = Math.min(unread.length(), HttpPort.MAX_READ_BYTES);
      ByteBuf input =
          allocator.buffer().writeBytes(unread.substring(0, length).getBytes(ISO_8859_1));
      unread.delete(0, length);
      channel.writeInbound(input);
    }
  }

  /** The bytes that were sent, and that the server has not read from the socket. */
  int unreadBytes() {
    return unread.length();
  }

  /** All that the server has written, including a write that is stalled. */
  String received() {
    run();
    return received.toString();
  }

  boolean isOpen() {
    run();
    return channel.isActive();
  }

  /** From now on a write completes only through {@link #acceptWrites}. */
  void stall() {
    stalled = true;
  }

  void acceptWrites() {
    for (int i = stalledWrites.size(); i > 0; i--) {
      stalledWrites.remove().trySuccess();
    }
    run();
  }

  void hangUp() {
    channel.finishAndReleaseAll();
    failStalledWrites();
    channel.runPendingTasks();
  }

  private void failStalledWrites() {
    while (!stalledWrites.isEmpty()) {
      stalledWrites.remove().tryFailure(new ClosedChannelException());
    }
  }

  private final class FakeSocket extends ChannelOutboundHandlerAdapter {
    @Override
    public void read(ChannelHandlerContext ctx) {
      readRequested = true;
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
      ByteBuf bytes = (ByteBuf) message;
      received.append(bytes.toString(ISO_8859_1));
      bytes.release();
      if (stalled) {
        stalledWrites.add(promise);
      } else {
        promise.trySuccess();
      }
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
      failStalledWrites();
    }
  }
}
