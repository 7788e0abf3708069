package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.xml.XmlReader;
import dev.cqlgate.schema.xml.XmlWriter;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.text.TextFiles;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Function;

/**
 * Copies the files that a schema refers to, and no others, into the config set. Each copy has a
 * digest of its content in its name. So it cannot replace one of Solr's own files, and a change to
 * it also changes the XML.
 */
final class SideFiles {
  private static final int DIGEST_CHARS = 12;

  private final Function<String, Optional<byte[]>> source;
  private IndexResources copied = IndexResources.EMPTY;

  SideFiles(Function<String, Optional<byte[]>> source) {
    this.source = source;
  }

  IndexResources copied() {
    return copied;
  }

  /** Copies a word list as UTF-8, the only encoding that Solr reads, and returns its new name. */
  String text(String name) {
    return keep(name, (TextFiles.decode(read(name)) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Copies an XML file and returns its new name. The file is parsed and rewritten, which removes
   * entities.
   */
  String xml(String name) {
    String written = XmlWriter.write(XmlReader.read(name, TextFiles.decode(read(name))));
    return keep(name, written.getBytes(StandardCharsets.UTF_8));
  }

  /** Copies a file that declares its own encoding byte for byte, and returns its new name. */
  String unchanged(String name) {
    return keep(name, read(name));
  }

  private byte[] read(String written) {
    String name = written.startsWith("./") ? written.substring(2) : written;
    IndexResources.checkName(name);
    return source
        .apply(name)
        .orElseThrow(
            () ->
                new UnsupportedTypeException(
                    "the file %s is missing. Upload it with dsetool write_resource KEYSPACE.TABLE name=%s file=PATH"
                        .formatted(name, name)));
  }

  private String keep(String name, byte[] content) {
    String digest = Digests.sha256Text(ByteBuffer.wrap(content)).substring(0, DIGEST_CHARS);
    String own = name.substring(name.lastIndexOf('/') + 1).replaceAll("[^A-Za-z0-9_]", "_");
    String newName = "file-" + digest + "-" + own + ".txt";
    copied = copied.with(newName, content);
    return newName;
  }
}
