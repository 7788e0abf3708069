package dev.cqlgate.solrapi.format;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;

/** Solr's binary format. */
record JavabinEncoder() implements ReplyEncoder {
  @Override
  public String contentType() {
    return "application/octet-stream";
  }

  @Override
  public void write(NamedList<Object> reply, OutputStream out) throws IOException {
    // The codec would put the name of its class before a value of a type that javabin lacks.
    try (JavaBinCodec codec = new JavaBinCodec((unknown, unused) -> unknown.toString())) {
      codec.marshal(reply, out);
    }
  }
}
