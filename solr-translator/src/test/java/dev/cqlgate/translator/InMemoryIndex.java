package dev.cqlgate.translator;

import dev.cqlgate.schema.document.Document;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.types.ValueEncoding;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.miscellaneous.PerFieldAnalyzerWrapper;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/**
 * Runs translated searches on the documents of some rows, with Lucene's classic parser in place of
 * Solr's. Every value is indexed as text, so numbers sort correctly only if they have one digit.
 */
final class InMemoryIndex {
  private static final Pattern LOCAL_PARAMETERS =
      Pattern.compile("\\{!lucene( q\\.op=\"AND\")? v=\\$(r\\d+)}");
  private static final Analyzer ANALYZER =
      new PerFieldAnalyzerWrapper(
          new KeywordAnalyzer(),
          Map.of("title", new StandardAnalyzer(), "recipe", new StandardAnalyzer()));

  private final List<Dish> rows;
  private final IndexSearcher searcher;

  InMemoryIndex(List<Dish> rows) {
    this.rows = rows;
    DocumentMapper mapper = new DocumentMapper(Dishes.SCHEMA);
    Directory directory = new ByteBuffersDirectory();
    // Without merges, a document's number is the index of its row.
    IndexWriterConfig config =
        new IndexWriterConfig(ANALYZER).setMergePolicy(NoMergePolicy.INSTANCE);
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      for (Dish row : rows) {
        writer.addDocument(fields(mapper.map(row.key(), column -> row.cell(column.name()))));
      }
      writer.commit();
      this.searcher = new IndexSearcher(DirectoryReader.open(directory));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The rows that match the search's query and all its filters, in their original order. */
  List<Dish> search(SolrSearch search) throws IOException, ParseException {
    return Stream.of(searcher.search(parse(search), rows.size()).scoreDocs)
        .map(hit -> hit.doc)
        .sorted()
        .map(rows::get)
        .toList();
  }

  /** The fields that a query text for Solr searches. */
  static Set<String> fieldsOf(String query) throws ParseException {
    Parser parser = new Parser();
    parser.parse(query);
    return parser.fields;
  }

  private static Query parse(SolrSearch search) throws ParseException {
    Map<String, List<String>> request = search.summaryRequest();
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    for (String text :
        Stream.concat(request.get("q").stream(), request.get("fq").stream()).toList()) {
      Matcher local = LOCAL_PARAMETERS.matcher(text);
      boolean indirect = local.matches();
      Parser parser = new Parser();
      if (indirect && local.group(1) != null) {
        parser.setDefaultOperator(QueryParser.Operator.AND);
      }
      all.add(
          parser.parse(indirect ? request.get(local.group(2)).get(0) : text),
          BooleanClause.Occur.FILTER);
    }
    return all.build();
  }

  private static List<Field> fields(Document document) {
    List<Field> fields = new ArrayList<>();
    document
        .fields()
        .forEach(
            (name, value) -> {
              for (Object each : value instanceof List<?> list ? list : List.of(value)) {
                fields.add(new TextField(name, ValueEncoding.queryText(each), Field.Store.NO));
              }
            });
    return fields;
  }

  /** Records each field that it meets, even where the analyzer leaves no term. */
  private static final class Parser extends QueryParser {
    private final Set<String> fields = new HashSet<>();

    Parser() {
      super("no default field", ANALYZER);
      setAllowLeadingWildcard(true);
      setSplitOnWhitespace(true);
    }

    @Override
    protected Query getFieldQuery(String name, String text, boolean quoted) throws ParseException {
      fields.add(name);
      return super.getFieldQuery(name, text, quoted);
    }

    @Override
    protected Query getPrefixQuery(String name, String text) throws ParseException {
      fields.add(name);
      return super.getPrefixQuery(name, text);
    }

    @Override
    protected Query getWildcardQuery(String name, String text) throws ParseException {
      fields.add(name);
      return super.getWildcardQuery(name, text);
    }

    @Override
    protected Query getRegexpQuery(String name, String text) throws ParseException {
      fields.add(name);
      return super.getRegexpQuery(name, text);
    }

    @Override
    protected Query getFuzzyQuery(String name, String text, float similarity)
        throws ParseException {
      fields.add(name);
      return super.getFuzzyQuery(name, text, similarity);
    }

    /** Skips the superclass, which would reformat bounds that look like dates. */
    @Override
    protected Query getRangeQuery(
        String name, String low, String high, boolean withLow, boolean withHigh) {
      fields.add(name);
      return newRangeQuery(name, low, high, withLow, withHigh);
    }
  }
}
