package dev.cqlgate.solrapi.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Cells;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.solr.common.util.DataInputInputStream;
import org.apache.solr.common.util.JavaBinCodec;

/**
 * Writes and reads the marks that clients get. They keep them, so this is a stored format: a
 * version, a checksum that ties the mark to its sort order, and a list of values in javabin.
 */
final class CursorMarks {
  private static final byte VERSION = 1;
  private static final int HEAD_BYTES = 1 + Integer.BYTES;

  private final byte[] order;

  /** Takes a text that differs wherever the values would mean something else. */
  CursorMarks(String order) {
    this.order = order.getBytes(UTF_8);
  }

  String write(byte[] values) {
    ByteBuffer mark = ByteBuffer.allocate(HEAD_BYTES + values.length);
    mark.put(VERSION).putInt(checksum(values)).put(values);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(mark.array());
  }

  /**
   * The values of a mark. A client can forge the checksum, so only plain values are let through.
   */
  List<?> read(String mark) {
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getUrlDecoder().decode(mark));
      if (bytes.remaining() > HEAD_BYTES && bytes.get() == VERSION) {
        int checksum = bytes.getInt();
        byte[] values = Cells.toArray(bytes);
        try (JavaBinCodec codec = new FlatListCodec(values.length)) {
          if (checksum == checksum(values) && codec.unmarshal(values) instanceof List<?> list) {
            return list;
          }
        }
      }
    } catch (IOException | RuntimeException damaged) {
      // The same error as for the mark of another search.
    }
    throw invalid(mark);
  }

  static InvalidSearchException invalid(String mark) {
    return Parameters.wrongValue(
        Cursor.PARAMETER, "* or the nextCursorMark of a search with the same sort", mark);
  }

  static byte[] javabin(List<?> values) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (JavaBinCodec codec = new JavaBinCodec()) {
      codec.marshal(values, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private int checksum(byte[] values) {
    CRC32C checksum = new CRC32C();
    checksum.update(order);
    checksum.update(values);
    return (int) checksum.getValue();
  }

  /** Solr's codec allocates whatever size its input declares, and nests without limit. */
  private static final class FlatListCodec extends JavaBinCodec {
    /** Javabin keeps the kind of a sized value in the top three bits of its tag. */
    private static final int KIND_MASK = 0xe0;

    private final int maxSize;
    private boolean inList;

    FlatListCodec(int maxSize) {
      this.maxSize = maxSize;
    }

    @Override
    protected Object readObject(DataInputInputStream in) throws IOException {
      byte kind = (byte) (tagByte & KIND_MASK);
      boolean isScalar =
          kind == STR || kind == SINT || kind == SLONG || (kind == 0 && tagByte <= DATE);
      if (inList ? !isScalar : kind != ARR) {
        throw new IOException("Unexpected tag " + tagByte);
      }
      inList = true;
      return super.readObject(in);
    }

    @Override
    public int readSize(DataInputInputStream in) throws IOException {
      int size = super.readSize(in);
      if (size < 0 || size > maxSize) {
        throw new IOException("Impossible size " + size);
      }
      return size;
    }
  }
}
