package dev.cqlgate.solrapi.handler;

import java.util.Optional;

/** The handlers that every index has beside its search handlers. */
final class BuiltInHandlers {
  private BuiltInHandlers() {}

  static Optional<ReadHandler> at(String path, int maxNesting) {
    return Optional.ofNullable(
        switch (path) {
          case "/get" -> new GetHandler(maxNesting);

          // /admin/ping

          // /terms, /schema, /admin/luke

          default -> null;
        });
  }
}
