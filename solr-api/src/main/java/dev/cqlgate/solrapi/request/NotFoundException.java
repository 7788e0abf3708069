package dev.cqlgate.solrapi.request;

import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;

/** The path of a request names something that does not exist. */
public final class NotFoundException extends RequestException {
  private static final long serialVersionUID = 1L;

  public NotFoundException(String message) {
    super(ErrorKind.INVALID, message);
  }
}
