package dev.cqlgate.schema.compile;

import com.google.errorprone.annotations.Immutable;
import java.util.Locale;

/** One parameter of an analysis factory. */
@Immutable
record FactoryParameter(String name, Form form, boolean required) {
  /** How a value is checked and carried over. */
  enum Form {
    /** Surrounding whitespace is removed. */
    WORD,
    /** Kept exactly, including whitespace. */
    TEXT,
    NUMBER,
    REGEX,
    /** A short name. Solr would also load any class by name here, so class names are rejected. */
    SHORT_NAME,
    TOKENIZER,
    FILES,
    XML_FILES,
    /** Files that state their own encoding. */
    BINARY_FILES
  }

  /** Reads the notation of analysis-factories.txt, as in {@code min:number!}. */
  static FactoryParameter parse(String written) {
    String[] parts = written.replace("!", "").split(":", -1);
    Form form = parts.length == 1 ? Form.WORD : Form.valueOf(parts[1].toUpperCase(Locale.ROOT));
    return new FactoryParameter(parts[0], form, written.endsWith("!"));
  }
}
