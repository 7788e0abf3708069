package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads CSV, with a document in each record. */
final class CsvBody {
  private static final CsvFactory FACTORY = new CsvFactory();

  private final CsvOptions options;
  private final UpdateCommands commands;

  private CsvBody(CsvOptions options, UpdateCommands commands) {
    this.options = options;
    this.commands = commands;
  }

  static void read(Reader text, CsvOptions options, UpdateCommands commands) throws IOException {
    BufferedReader lines = new BufferedReader(text);
    int skipped = 0;
    while (skipped < options.skipLines() && lines.readLine() != null) {
      skipped++;
    }
    try (CsvParser parser = open(lines, options.syntax())) {
      new CsvBody(options, commands).readRecords(parser);
    }
  }

  private static CsvParser open(Reader text, CsvSchema syntax) throws IOException {
    CsvParser parser = FACTORY.createParser(text);
    parser.setSchema(syntax);
    return parser;
  }

  private void readRecords(CsvParser parser) throws IOException {
    List<String> header = options.hasHeader() ? nextFilled(parser) : List.of();
    List<String> names = options.fieldNames().orElse(header).stream().map(String::strip).toList();
    List<Optional<CsvOptions.FieldRules>> columns = options.rules(names);
    columns.stream().flatMap(Optional::stream).forEach(column -> requireField(column.name()));
    long count = 0;
    for (List<String> cells = nextFilled(parser); !cells.isEmpty(); cells = nextFilled(parser)) {
      count++;
      if (cells.size() != names.size()) {
        throw new InvalidSearchException(
            "Record %s of the CSV has %s values for the %s columns %s. Check its quotes, and the parameters separator and skipLines"
                .formatted(count, cells.size(), names.size(), quote(String.join(",", names))));
      }
      List<InputValue.Member> fields = options.addedFields(count);
      for (int i = 0; i < cells.size(); i++) {
        if (columns.get(i).isPresent()) {
          addValues(columns.get(i).get(), cells.get(i), fields);
        }
      }
      commands.add(fields);
    }
  }

  private void requireField(String name) {
    try {
      commands.requireField(name);
    } catch (InvalidSearchException unknown) {
      throw new InvalidSearchException(
          "Check the CSV's header, or give the parameter separator, skipLines or skip. "
              + unknown.getMessage());
    }
  }

  /** The next record that is not blank, or no cells at the end. */
  private List<String> nextFilled(CsvParser parser) throws IOException {
    while (parser.nextToken() != null) {
      List<String> cells = cells(parser);
      if (!cells.stream().allMatch(String::isBlank)) {
        return cells;
      }
    }
    return List.of();
  }

  private List<String> cells(CsvParser parser) throws IOException {
    List<String> cells = new ArrayList<>();
    while (parser.nextToken() == JsonToken.VALUE_STRING) {
      // A blank line is one empty cell, and any number of those may come before a record.
      if (!cells.isEmpty() || parser.getTextLength() > 0) {
        commands.chargeValue(parser.getTextLength());
      }
      cells.add(parser.getText());
    }
    return cells;
  }

  private void addValues(CsvOptions.FieldRules rules, String cell, List<InputValue.Member> fields)
      throws IOException {
    for (String written : split(rules, cell)) {
      String value = rules.trim() ? written.strip() : written;
      for (Map.Entry<String, String> replacement : rules.replacements()) {
        value = value.equals(replacement.getKey()) ? replacement.getValue() : value;
      }
      if (rules.keepEmpty() || !value.isEmpty()) {
        commands.chargeValue(value.length());
        fields.add(new InputValue.Member(rules.name(), new InputValue.Text(value)));
      }
    }
  }

  private List<String> split(CsvOptions.FieldRules rules, String cell) throws IOException {
    if (rules.split().isEmpty() || cell.isEmpty()) {
      return List.of(cell);
    }
    List<String> values = new ArrayList<>();
    try (CsvParser parser = open(new StringReader(cell), rules.split().get())) {
      while (parser.nextToken() != null) {
        values.addAll(cells(parser));
      }
    }
    return values;
  }
}
