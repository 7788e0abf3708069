package dev.cqlgate.gateway.http.solr;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.solrapi.format.ReplyBuilder;
import dev.cqlgate.solrapi.request.ApiReply;
import dev.cqlgate.solrapi.request.NotFoundException;
import dev.cqlgate.translator.request.InvalidSearchException;

/** Failures as errors in Solr's shape. */
public final class SolrErrors {
  private SolrErrors() {}

  static HttpError of(Throwable failure, String path) {
    Throwable cause = Futures.unwrap(failure);
    if (cause instanceof NotFoundException missing) {
      return new HttpError(404, missing.getMessage());
    }
    return cause instanceof InvalidSearchException invalid
        ? HttpError.badRequest(invalid.getMessage())
        : HttpError.of(cause, path);
  }

  public static HttpReply reply(ReplyBuilder builder, HttpError error) {
    ApiReply reply = builder.error(error.status(), error.getMessage());
    return error.toReply(reply.contentType(), reply.body());
  }
}
