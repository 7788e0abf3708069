package dev.cqlgate.solrapi.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** The types that Solr's text formats tell apart. In lower case, each is a tag of its XML. */
enum ValueKind {
  NULL,
  STR,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  BOOL,
  DATE,
  ARR,
  LST,
  DOC,
  RESULT;

  private final String tag = name().toLowerCase(Locale.ROOT);

  static ValueKind of(@Nullable Object value) {
    if (value == null) {
      return NULL;
    } else if (value instanceof String) {
      return STR;
    } else if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return INT;
    } else if (value instanceof Long) {
      return LONG;
    } else if (value instanceof Float) {
      return FLOAT;
    } else if (value instanceof Double) {
      return DOUBLE;
    } else if (value instanceof Boolean) {
      return BOOL;
    } else if (value instanceof Date) {
      return DATE;
    } else if (value instanceof SolrDocumentList) {
      return RESULT;
    } else if (value instanceof SolrDocument) {
      return DOC;
    } else if (value instanceof NamedList || value instanceof Map) {
      return LST;
    }
    return value instanceof Collection || value instanceof Object[] ? ARR : STR;
  }

  /** The text of a single value. Bytes are in Base64. */
  static String text(Object value) {
    if (value instanceof Date date) {
      return date.toInstant().toString();
    } else if (value instanceof ByteBuffer buffer) {
      return UTF_8.decode(Base64.getEncoder().encode(buffer.duplicate())).toString();
    }
    return value instanceof byte[] bytes
        ? Base64.getEncoder().encodeToString(bytes)
        : value.toString();
  }

  /** The elements of an {@link #ARR}. */
  static Collection<?> elements(Object value) {
    return value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value;
  }

  String tag() {
    return tag;
  }

  /** Its name under {@code json.nl=arrntv}. */
  String jsonName() {
    return switch (this) {
      case ARR -> "array";
      case LST -> "map";
      case RESULT -> "doclist";
      default -> tag;
    };
  }
}
