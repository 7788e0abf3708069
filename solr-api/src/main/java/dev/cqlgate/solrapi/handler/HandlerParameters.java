package dev.cqlgate.solrapi.handler;

import dev.cqlgate.solrapi.request.Parameters;

/** The three lists of parameters that a request handler declares. */
public record HandlerParameters(Parameters defaults, Parameters appends, Parameters invariants) {
  public static final HandlerParameters NONE =
      new HandlerParameters(Parameters.NONE, Parameters.NONE, Parameters.NONE);

  public Parameters applyTo(Parameters given) {
    return given.withDefaults(defaults).withAppended(appends).withOverrides(invariants);
  }
}
