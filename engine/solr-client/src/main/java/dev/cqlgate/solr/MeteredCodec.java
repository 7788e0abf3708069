package dev.cqlgate.solr;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.DataInputInputStream;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one reply on one thread, and charges the heap that each value takes as it goes. The
 * reply's length is a poor estimate: a short term takes fifteen times its encoded size.
 */
final class MeteredCodec extends JavaBinCodec {
  private static final int CHARGE_STEP_BYTES = 16 << 10;
  private static final int SLOT_BYTES = 8;
  private static final int STRING_BYTES = 48;
  private static final int OBJECT_BYTES = 24;
  private static final int CONTAINER_BYTES = 96;
  private static final int MAP_ENTRY_BYTES = 48;

  /** A document's map, and the hit with its key that is made of it. */
  private static final int DOCUMENT_BYTES = 400;

  private final ReplyMemory memory;
  private long usedBytes;
  private long chargedBytes;

  /** Ends the decoding when a charge fails. */
  static final class InsufficientMemoryException extends RuntimeException {
    private final long bytes;

    private InsufficientMemoryException(long bytes) {
      super(null, null, false, false);
      this.bytes = bytes;
    }

    /** A lower bound on the memory that the reply needs. */
    long bytes() {
      return bytes;
    }
  }

  private MeteredCodec(ReplyMemory memory) {
    this.memory = memory;
  }

  /**
   * Gives null if the body is not a javabin reply. The charge is refunded unless a reply is
   * returned.
   */
  @SuppressWarnings("unchecked") // Solr's replies have no narrower type.
  static @Nullable NamedList<Object> decode(InputStream body, ReplyMemory memory) {
    MeteredCodec codec = new MeteredCodec(memory);
    try (codec) {
      return (NamedList<Object>) codec.unmarshal(body);
    } catch (IOException | RuntimeException e) {
      memory.refund(codec.chargedBytes);
      if (e instanceof InsufficientMemoryException insufficient) {
        throw insufficient;
      }
      return null;
    }
  }

  @Override
  public Object readVal(DataInputInputStream in) throws IOException {
    Object value = super.readVal(in);
    use(SLOT_BYTES + bytesOf(value));
    return value;
  }

  /** Solr appends its error to a reply that it breaks off, and that can decode as documents. */
  @Override
  public SolrDocumentList readSolrDocumentList(DataInputInputStream in) throws IOException {
    SolrDocumentList documents = super.readSolrDocumentList(in);
    for (Object element : documents) {
      if (!(element instanceof SolrDocument)) {
        throw new IOException("The list of documents is cut short");
      }
    }
    return documents;
  }

  /** Unlike SolrJ's, this needs no buffer of three times the text's size. */
  @Override
  public CharSequence readStr(DataInputInputStream in, StringCache cache, boolean asBytes)
      throws IOException {
    int length = readSize(in);
    use(STRING_BYTES + (long) length);
    byte[] utf8 = new byte[length];
    in.readFully(utf8);
    String text = new String(utf8, UTF_8);
    if (text.length() != length) {
      // Beyond ASCII, each character may take two bytes.
      use(Math.max(0, 2L * text.length() - length));
    }
    return text;
  }

  /** The size of a value without its elements, which were charged as they were read. */
  private static long bytesOf(@Nullable Object value) {
    if (value == null
        || value instanceof String
        || (value instanceof Integer small && small >= 0 && small <= Byte.MAX_VALUE)) {
      return 0;
    }
    if (value instanceof byte[] bytes) {
      return OBJECT_BYTES + (long) bytes.length;
    }
    if (value instanceof Map<?, ?> map) {
      return (value instanceof SolrDocument ? DOCUMENT_BYTES : CONTAINER_BYTES)
          + (value instanceof NamedList ? 0 : (long) MAP_ENTRY_BYTES * map.size());
    }
    return value instanceof Iterable ? CONTAINER_BYTES : OBJECT_BYTES;
  }

  private void use(long bytes) {
    usedBytes += bytes;
    if (usedBytes > chargedBytes) {
      long step = Math.max(usedBytes - chargedBytes, CHARGE_STEP_BYTES);
      if (!memory.tryCharge(step)) {
        throw new InsufficientMemoryException(chargedBytes + step);
      }
      chargedBytes += step;
    }
  }
}
