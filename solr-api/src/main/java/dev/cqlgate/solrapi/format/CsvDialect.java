package dev.cqlgate.solrapi.format;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * How values are joined, in a row or within one cell.
 *
 * @param escape is used only where there is no quote
 */
record CsvDialect(char separator, Optional<Character> quote, char escape) {
  static final CsvDialect ROWS = new CsvDialect(',', Optional.of('"'), '\\');

  private static final CsvFactory CSV = new CsvFactory();

  /** The dialect of the values within a cell, unless parameters change it. */
  CsvDialect withinCell() {
    return new CsvDialect(separator, Optional.empty(), '\\');
  }

  /** As in Solr, an escape that is given alone turns quotes off. */
  CsvDialect changedBy(Parameters parameters, String prefix) {
    Optional<Character> newQuote = character(parameters, prefix + "encapsulator");
    Optional<Character> newEscape = character(parameters, prefix + "escape");
    CsvDialect changed =
        new CsvDialect(
            character(parameters, prefix + "separator").orElse(separator),
            newQuote.isPresent() || newEscape.isPresent() ? newQuote : quote,
            newEscape.orElse(escape));
    if (changed.separator == changed.quote.orElse(changed.escape)) {
      throw new InvalidSearchException(
          "The parameter %sseparator must differ from the encapsulator and the escape"
              .formatted(prefix));
    }
    return changed;
  }

  /** The values on one line, without its end. */
  String join(List<String> values) throws IOException {
    if (quote.isEmpty()) {
      return values.stream()
          .map(this::escaped)
          .collect(Collectors.joining(String.valueOf(separator)));
    }
    StringWriter line = new StringWriter();
    try (CsvGenerator csv = CSV.createGenerator(line)) {
      csv.enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING);
      csv.configure(CsvGenerator.Feature.ALWAYS_QUOTE_EMPTY_STRINGS, values.size() == 1);
      csv.setSchema(
          CsvSchema.emptySchema().withColumnSeparator(separator).withQuoteChar(quote.get()));
      csv.writeArray(values.toArray(String[]::new), 0, values.size());
    }
    return line.getBuffer().substring(0, Math.max(0, line.getBuffer().length() - 1));
  }

  /** Jackson escapes only between quotes. */
  private String escaped(String value) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < value.length(); i++) {
      char next = value.charAt(i);
      if (next == separator || next == escape || next == '\n' || next == '\r') {
        escaped.append(escape);
      }
      escaped.append(next == '\n' ? 'n' : next == '\r' ? 'r' : next);
    }
    return escaped.toString();
  }

  private static Optional<Character> character(Parameters parameters, String name) {
    Optional<String> text = parameters.text(name);
    if (text.isPresent() && text.get().length() != 1) {
      throw Parameters.wrongValue(name, "one character", text.get());
    }
    return text.map(one -> one.charAt(0));
  }
}
