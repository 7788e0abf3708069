package dev.cqlgate.solrapi.request;

import dev.cqlgate.session.RequestId;
import dev.cqlgate.session.UserSession;
import java.util.Optional;

/**
 * A request to {@code /solr/CORE/PATH}.
 *
 * @param path such as {@code /select}, with no slash at its end
 * @param parameters those of the URL, and of the body if that is a form
 */
public record ApiRequest(
    RequestId id,
    UserSession session,
    String core,
    String path,
    Parameters parameters,
    Optional<Content> content) {

  /** About the bytes that it arrived in. */
  public long length() {
    return parameters.length() + content.map(Content::length).orElse(0);
  }
}
