package dev.cqlgate.solrapi.format;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.solr.common.util.NamedList;

/** Writes replies in one format. The same reply always gives the same bytes. */
interface ReplyEncoder {
  String contentType();

  void write(NamedList<Object> reply, OutputStream out) throws IOException;
}
