package dev.cqlgate.gateway.http.admin;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.admin.NamedOptions;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.solrapi.format.ReplyBuilder;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.request.Parameters;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Writes a successful reply in Solr's format, which scripts written for DSE expect. */
final class SolrReplyWriter {
  private static final List<String> FORMATS = List.of("xml", "json", "javabin");

  private final ReplyBuilder builder;
  private final ReplyFormat format;

  /** Create it before the work: it validates the format, and starts QTime. */
  SolrReplyWriter(NamedOptions options, Clock clock) {
    String name = OptionValues.oneOf("reply format", options.text("wt").orElse("xml"), FORMATS);
    String indent = options.text("indent").orElse("on");
    builder =
        new ReplyBuilder(Parameters.of("wt", name, "indent", indent, "echoParams", "none"), clock);
    format = builder.format(List::of);
  }

  /** The values are maps, lists, strings, numbers and booleans. */
  HttpReply write(Map<String, ?> content) {
    ByteBuffer body = format.encode(builder.reply(named(new TreeMap<>(content)), false, List.of()));
    return new HttpReply(
        200, Map.of("Content-Type", format.contentType()), new HttpReply.FixedBody(body));
  }

  /** SolrJ casts each level of a reply to a NamedList. */
  private static NamedList<Object> named(Map<?, ?> members) {
    NamedList<Object> list = new SimpleOrderedMap<>();
    members.forEach(
        (name, value) ->
            list.add(name.toString(), value instanceof Map<?, ?> map ? named(map) : value));
    return list;
  }
}
