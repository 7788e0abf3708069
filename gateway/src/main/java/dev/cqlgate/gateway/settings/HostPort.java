package dev.cqlgate.gateway.settings;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;

/** Formats and parses addresses as settings and messages write them. */
public final class HostPort {
  private HostPort() {}

  /** {@code HOST:PORT}, with the host as it was given, and in brackets if it is IPv6. */
  public static String format(InetSocketAddress address) {
    return NetUtil.toSocketAddressString(address.getHostString(), address.getPort());
  }

  /** The reverse of {@link #format}. */
  public static InetSocketAddress parseUnresolved(String text) {
    int colon = text.lastIndexOf(':');
    return InetSocketAddress.createUnresolved(
        text.substring(0, colon), Integer.parseInt(text.substring(colon + 1)));
  }
}
