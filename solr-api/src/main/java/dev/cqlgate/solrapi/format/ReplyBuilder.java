package dev.cqlgate.solrapi.format;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solrapi.request.ApiReply;
import dev.cqlgate.solrapi.request.Parameters;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.solr.common.SolrException;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * Puts Solr's header before the reply to one request, or before its error. The steps of a request
 * may use it from different threads, one after another.
 */
public final class ReplyBuilder {
  public static final String HEADER = "responseHeader";

  private static final List<String> ECHO_STYLES = List.of("none", "explicit", "all");

  private final Parameters given;
  private final Clock clock;
  private final long startNanos;
  private Parameters effective;

  /** Takes the user's own parameters, and starts QTime. */
  public ReplyBuilder(Parameters given, Clock clock) {
    this.given = given;
    this.effective = given;
    this.clock = clock;
    this.startNanos = clock.nanoTime();
  }

  /** Takes the parameters with a handler's own, which from now on shape errors too. */
  public void use(Parameters withHandlers) {
    effective = withHandlers;
  }

  /** Checks the parameters that shape the reply. See {@link ReplyFormat#of}. */
  public ReplyFormat format(Supplier<List<String>> storedFields) {
    if (!ECHO_STYLES.contains(echoStyle())) {
      throw Parameters.wrongValue("echoParams", "none, explicit or all", echoStyle());
    }
    effective.text("omitHeader").ifPresent(value -> Parameters.parseFlag("omitHeader", value));
    return ReplyFormat.of(effective, storedFields);
  }

  /** The whole reply. A section named {@link #HEADER} goes into the header. */
  public NamedList<Object> reply(
      NamedList<Object> sections, boolean partial, List<String> warnings) {
    NamedList<Object> header = header(0);
    if (partial) {
      header.add("partialResults", true);
    }
    if (!warnings.isEmpty()) {
      header.add("warnings", warnings);
    }
    NamedList<Object> reply = new SimpleOrderedMap<>();
    if (!effective.isOn("omitHeader")) {
      reply.add(HEADER, header);
    }
    for (Map.Entry<String, Object> section : sections) {
      if (HEADER.equals(section.getKey()) && section.getValue() instanceof NamedList<?> more) {
        more.iterator().forEachRemaining(entry -> header.add(entry.getKey(), entry.getValue()));
      } else {
        reply.add(section.getKey(), section.getValue());
      }
    }
    return reply;
  }

  /** An error in Solr's shape. It echoes no parameters, since no budget covers it. */
  public ApiReply error(int status, String message) {
    NamedList<Object> metadata = new NamedList<>();
    metadata.add("error-class", SolrException.class.getName());
    metadata.add("root-error-class", SolrException.class.getName());
    NamedList<Object> error = new SimpleOrderedMap<>();
    error.add("metadata", metadata);
    error.add("msg", message);
    error.add("code", status);
    NamedList<Object> reply = new SimpleOrderedMap<>();
    reply.add(HEADER, header(status));
    reply.add("error", error);
    ReplyFormat format = ReplyFormat.forErrors(effective);
    return new ApiReply(format.contentType(), format.encode(reply), () -> {});
  }

  private NamedList<Object> header(int status) {
    NamedList<Object> header = new SimpleOrderedMap<>();
    header.add("status", status);
    header.add("QTime", (int) Duration.ofNanos(clock.nanoTime() - startNanos).toMillis());
    if (status == 0 && !echoStyle().equals("none")) {
      header.add("params", echo(echoStyle().equals("all") ? effective : given));
    }
    return header;
  }

  private String echoStyle() {
    return effective.text("echoParams").orElse("explicit").toLowerCase(Locale.ROOT);
  }

  private static NamedList<Object> echo(Parameters parameters) {
    NamedList<Object> echo = new SimpleOrderedMap<>();
    for (String name : parameters.names()) {
      List<String> values = parameters.all(name);
      echo.add(name, values.size() == 1 ? values.get(0) : values);
    }
    return echo;
  }
}
