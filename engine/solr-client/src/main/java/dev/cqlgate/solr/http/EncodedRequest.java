package dev.cqlgate.solr.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.util.Iterator;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.impl.BinaryRequestWriter;
import org.apache.solr.client.solrj.request.RequestWriter;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.jspecify.annotations.Nullable;

/**
 * A request whose body is encoded, ready to be sent to any node, and sent again.
 *
 * @param path below the node's base URL
 * @param query the parameters that go in the URL
 * @param contentType null for a GET, which has no body
 * @param body wraps a whole array
 */
public record EncodedRequest(
    String path, SolrParams query, @Nullable String contentType, ByteBuffer body) {
  private static final String FORM = "application/x-www-form-urlencoded; charset=UTF-8";
  private static final RequestWriter WRITER = new BinaryRequestWriter();

  /** Puts the parameters in the body, where their length is not limited as a URL's is. */
  public static EncodedRequest form(String collection, String handler, SolrParams params) {
    ByteBuffer body = ByteBuffer.wrap(encode(params).getBytes(UTF_8));
    return new EncodedRequest("/" + collection + handler, SolrParams.of(), FORM, body);
  }

  /**
   * Encodes a request, which may be changed afterwards.
   *
   * @param collection a collection or a core; null for a request to the cluster or the node itself
   */
  public static EncodedRequest of(SolrRequest<?> request, @Nullable String collection) {
    String handler = request.getPath();
    SolrParams params = request.getParams() == null ? SolrParams.of() : request.getParams();
    RequestWriter.ContentWriter content = WRITER.getContentWriter(request);
    if (content == null && collection != null) {
      return form(collection, handler, params);
    }
    String path = (collection == null ? "" : "/" + collection) + handler;
    SolrParams query = new ModifiableSolrParams(params);
    if (content == null) {
      return new EncodedRequest(path, query, null, ByteBuffer.allocate(0));
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream(8192);
    try {
      content.write(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new EncodedRequest(
        path, query, content.getContentType(), ByteBuffer.wrap(body.toByteArray()));
  }

  /** The target of the HTTP request. A form has all its parameters in its body. */
  String pathAndQuery() {
    return FORM.equals(contentType) ? path : path + "?" + encode(query);
  }

  private static String encode(SolrParams params) {
    // Solr takes the first value of a parameter, so no caller can choose another reply format.
    StringBuilder text = new StringBuilder(256).append("wt=javabin&version=2");
    for (Iterator<String> names = params.getParameterNamesIterator(); names.hasNext(); ) {
      String name = names.next();
      for (String value : params.getParams(name)) {
        text.append('&').append(URLEncoder.encode(name, UTF_8));
        text.append('=').append(URLEncoder.encode(value, UTF_8));
      }
    }
    return text.toString();
  }
}
