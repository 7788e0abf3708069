package dev.cqlgate.solrapi.format;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.solrapi.request.Parameters;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** The format that a request asks its reply in. */
public final class ReplyFormat {
  private static final Set<String> PARAMETERS =
      Set.of("wt", "indent", "version", "_", "echoParams", "omitHeader", "json.nl");

  private final boolean javabin;

  public ReplyFormat(Parameters parameters) {
    this.javabin = parameters.text("wt").orElse("xml").equals("javabin");
  }

  /** Whether a parameter is one that every handler takes. */
  public static boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  public String contentType() {
    return javabin ? "application/octet-stream" : "application/json; charset=utf-8";
  }

  public ByteBuffer encode(NamedList<Object> reply) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (JavaBinCodec codec = new JavaBinCodec()) {
      if (javabin) {
        codec.marshal(reply, out);
      } else {
        new ObjectMapper().writeValue(out, plain(reply));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ByteBuffer.wrap(out.toByteArray());
  }

  private static Object plain(Object value) {
    if (value instanceof SolrDocumentList documents) {
      return Map.of(
          "numFound",
          documents.getNumFound(),
          "start",
          documents.getStart(),
          "docs",
          documents.stream().map(ReplyFormat::plain).toList());
    } else if (value instanceof SimpleOrderedMap<?> entries) {
      Map<String, Object> map = new LinkedHashMap<>();
      for (int i = 0; i < entries.size(); i++) {
        map.put(String.valueOf(entries.getName(i)), plain(entries.getVal(i)));
      }
      return map;
    } else if (value instanceof NamedList<?> entries) {
      List<Object> flat = new ArrayList<>();
      for (int i = 0; i < entries.size(); i++) {
        flat.add(entries.getName(i));
        flat.add(plain(entries.getVal(i)));
      }
      return flat;
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> map = new LinkedHashMap<>();
      entries.keySet().forEach(name -> map.put(name, plain(entries.get(name))));
      return map;
    } else if (value instanceof Collection<?> items) {
      return items.stream().map(ReplyFormat::plain).toList();
    }
    return value instanceof Date date ? date.toInstant().toString() : value;
  }
}
