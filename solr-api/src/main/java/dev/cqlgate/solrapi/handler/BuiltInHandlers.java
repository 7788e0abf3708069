package dev.cqlgate.solrapi.handler;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.schema.LukeComponent;
import dev.cqlgate.solrapi.terms.TermsComponent;
import java.util.List;
import java.util.Optional;

/** The handlers that every index has beside its search handlers. */
final class BuiltInHandlers {
  private static final HandlerParameters TERMS_ON =
      new HandlerParameters(Parameters.of("terms", "true"), Parameters.NONE, Parameters.NONE);

  private BuiltInHandlers() {}

  static Optional<ReadHandler> at(String path, int maxNesting) {
    return Optional.ofNullable(
        switch (path) {
          case "/get" -> new GetHandler(maxNesting);

          case "/admin/ping" -> new PingHandler(maxNesting);

          case "/terms" -> new SearchHandler(List.of(new TermsComponent()), TERMS_ON, maxNesting);
          case "/admin/luke" ->
              new SearchHandler(List.of(new LukeComponent()), HandlerParameters.NONE, maxNesting);

          default -> SchemaHandler.serves(path) ? new SchemaHandler(path) : null;
        });
  }
}
