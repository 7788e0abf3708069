package dev.cqlgate.solrapi.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.solrapi.documents.FieldListParser;
import dev.cqlgate.solrapi.request.Globs;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** The documents of a reply as Solr's CSV, which has no place for the reply's other sections. */
final class CsvEncoder implements ReplyEncoder {
  private static final Pattern PARAMETER =
      Pattern.compile(
          "csv\\.(header|newline|null)|(csv|csv\\.mv|f\\..+\\.csv)\\.(separator|encapsulator|escape)");

  private static final int MAX_MARK_CHARS = 100;

  private final List<FieldListParser.Item> fieldList;
  private final List<String> storedFields;
  private final boolean header;
  private final String nullText;
  private final String newline;
  private final CsvDialect rows;

  /** Of the values within one cell. */
  private final CsvDialect values;

  private final Map<String, CsvDialect> valuesByField = new HashMap<>();

  /** Takes the fields that a pattern in {@code fl} lists even if no document has them. */
  CsvEncoder(Parameters parameters, List<String> storedFields) {
    List<FieldListParser.Item> items = FieldListParser.parse(parameters.all("fl"));
    this.fieldList = items.isEmpty() ? FieldListParser.parse(List.of("*")) : items;
    this.storedFields = storedFields;
    this.header = parameters.flag("csv.header").orElse(true);
    this.nullText = parameters.text("csv.null").orElse("");
    this.newline = parameters.text("csv.newline").orElse("\n");
    // Each row repeats both, and is in the heap before it is counted.
    if (newline.isEmpty()
        || newline.length() > MAX_MARK_CHARS
        || nullText.length() > MAX_MARK_CHARS) {
      throw new InvalidSearchException(
          "csv.newline takes 1 to %s characters, and csv.null at most as many"
              .formatted(MAX_MARK_CHARS));
    }
    this.rows = CsvDialect.ROWS.changedBy(parameters, "csv.");
    this.values = rows.withinCell().changedBy(parameters, "csv.mv.");
    for (String name : parameters.names()) {
      if (name.startsWith("f.") && accepts(name)) {
        String field = name.substring("f.".length(), name.lastIndexOf(".csv."));
        valuesByField.put(field, values.changedBy(parameters, "f." + field + ".csv."));
      }
    }
  }

  static boolean accepts(String parameter) {
    return parameter.contains("csv.") && PARAMETER.matcher(parameter).matches();
  }

  @Override
  public String contentType() {
    return "text/plain; charset=utf-8";
  }

  @Override
  public void write(NamedList<Object> reply, OutputStream out) throws IOException {
    List<SolrDocument> documents = documentsOf(reply);
    Set<String> columns = columns(documents);
    try (Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8))) {
      if (header) {
        text.append(rows.join(List.copyOf(columns))).append(newline);
      }
      for (SolrDocument document : documents) {
        List<String> cells = new ArrayList<>();
        for (String column : columns) {
          cells.add(cell(column, document.getFieldValue(column)));
        }
        text.append(rows.join(cells)).append(newline);
      }
    }
  }

  private static List<SolrDocument> documentsOf(NamedList<Object> reply) {
    if (reply.get("response") instanceof SolrDocumentList documents) {
      return documents;
    } else if (reply.indexOf("doc", 0) >= 0) {
      return reply.get("doc") instanceof SolrDocument document ? List.of(document) : List.of();
    }
    throw new InvalidSearchException(
        "wt=csv writes one list of documents, and this reply has none. Ask for wt=json or wt=xml, or for groups add group.main=true");
  }

  private Set<String> columns(List<SolrDocument> documents) {
    Set<String> known = new LinkedHashSet<>(storedFields);
    documents.forEach(document -> known.addAll(document.getFieldNames()));
    Set<String> named = new HashSet<>();
    for (FieldListParser.Item item : fieldList) {
      named.addAll(List.of(item.label(), item.source()));
    }
    Set<String> columns = new LinkedHashSet<>();
    for (FieldListParser.Item item : fieldList) {
      if (item.alias().isEmpty() && item.source().matches("[^({'\"]*[*?][^(]*")) {
        known.stream()
            .filter(name -> !named.contains(name) && Globs.matches(item.source(), name))
            .forEach(columns::add);
      } else {
        columns.add(item.label());
      }
    }
    return columns;
  }

  private String cell(String column, @Nullable Object value) throws IOException {
    if (!(value instanceof Collection<?> elements)) {
      return value == null ? nullText : ValueKind.text(value);
    }
    List<String> texts = new ArrayList<>();
    for (Object element : elements) {
      texts.add(cell(column, element));
    }
    return texts.isEmpty() ? nullText : valuesByField.getOrDefault(column, values).join(texts);
  }
}
