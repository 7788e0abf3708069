package dev.cqlgate.solr;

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
import org.apache.solr.common.params.SolrParams;
import org.jspecify.annotations.Nullable;

/**
 * A request as bytes, ready to be sent to any node, and sent again.
 *
 * @param target the path below the node's base URL, with its query string
 * @param contentType null for a GET, which has no body
 */
record EncodedRequest(String target, @Nullable String contentType, ByteBuffer body) {
  private static final String FORM = "application/x-www-form-urlencoded; charset=UTF-8";
  private static final RequestWriter WRITER = new BinaryRequestWriter();

  /** Parameters travel in the body, where their length is not limited as a URL's is. */
  static EncodedRequest form(String collection, String handler, SolrParams params) {
    ByteBuffer body = ByteBuffer.wrap(encode(params).getBytes(UTF_8));
    return new EncodedRequest("/" + collection + handler, FORM, body);
  }

  static EncodedRequest of(SolrRequest<?> request, @Nullable String collection) {
    String handler = request.getPath();
    SolrParams params = request.getParams() == null ? SolrParams.of() : request.getParams();
    RequestWriter.ContentWriter content = WRITER.getContentWriter(request);
    if (content == null && collection != null) {
      return form(collection, handler, params);
    }
    String target = (collection == null ? "" : "/" + collection) + handler + "?" + encode(params);
    if (content == null) {
      return new EncodedRequest(target, null, ByteBuffer.allocate(0));
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream(8192);
    try {
      content.write(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new EncodedRequest(
        target, content.getContentType(), ByteBuffer.wrap(body.toByteArray()));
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
