package dev.cqlgate.solrapi.format;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** Solr's binary format. */
record JavabinEncoder() implements ReplyEncoder {
  @Override
  public String contentType() {
    return "application/octet-stream";
  }

  @Override
  public void write(NamedList<Object> reply, OutputStream out) throws IOException {
    try (JavaBinCodec codec = new Codec()) {
      codec.marshal(reply, out);
    }
  }

  /**
   * Tests first for the usual values, which SolrJ finds only after many slow tests of interfaces.
   */
  private static final class Codec extends JavaBinCodec {
    Codec() {
      // SolrJ would put the name of its class before a value of a type that javabin lacks.
      super((unknown, unused) -> unknown.toString());
    }

    @Override
    public void writeVal(@Nullable Object value) throws IOException {
      if (value instanceof String text) {
        writeStr(text);
      } else if (value instanceof Integer number) {
        writeInt(number);
      } else if (value instanceof SolrDocument document) {
        writeSolrDocument(document);
      } else if (value instanceof SolrDocumentList documents) {
        writeSolrDocumentList(documents);
      } else {
        super.writeVal(value);
      }
    }
  }
}
