package dev.cqlgate.solrapi.mlt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.translator.mlt.TermChooser;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.queries.mlt.MoreLikeThis;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;

class TermChooserTest {
  private final Random random = new Random(11);

  @Test
  void choosesWhatLuceneDoesEvenAmongEqualScores() throws IOException {
    Analyzer analyzer = new WhitespaceAnalyzer();
    try (IndexWriter writer =
        new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(analyzer))) {
      for (int i = 0; i < 60; i++) {
        writer.addDocument(
            List.of(new TextField(i % 3 == 0 ? "other" : "body", text(), Field.Store.NO)));
      }
      try (IndexReader index = DirectoryReader.open(writer)) {
        for (int i = 0; i < 200; i++) {
          compare(index, analyzer, text());
        }
      }
    }
  }

  private void compare(IndexReader index, Analyzer analyzer, String seed) throws IOException {
    int percent = 10 + random.nextInt(60);
    TermChooser.Options options =
        new TermChooser.Options(
            random.nextInt(3),
            random.nextInt(6),
            0,
            Optional.of(percent),
            random.nextInt(4),
            3 * random.nextInt(2),
            1 + random.nextInt(9),
            true);
    MoreLikeThis lucene = new MoreLikeThis(index);
    lucene.setAnalyzer(analyzer);
    lucene.setMinTermFreq(options.minOccurrences());
    lucene.setMinDocFreq(options.minRows());
    lucene.setMaxDocFreqPct(percent);
    lucene.setMinWordLen(options.minWordLength());
    lucene.setMaxWordLen(options.maxWordLength());
    lucene.setMaxQueryTerms(options.maxTerms());
    lucene.setBoost(true);
    TermChooser chooser = new TermChooser(options);
    Stream.of(seed.split(" ", -1)).forEach(word -> chooser.add("body", word));
    Map<String, Integer> rows = new HashMap<>(Map.of("", index.getDocCount("body")));
    for (TermChooser.Term term : chooser.candidates()) {
      rows.put(term.text(), index.docFreq(new Term("body", term.text())));
    }

    String query =
        chooser.choose(new Counts(index.maxDoc(), rows)).stream()
            .map(chosen -> "(body:" + chosen.term().text() + ")^" + chosen.boost())
            .collect(Collectors.joining(" "));

    assertThat(query).isEqualTo(lucene.like("body", new StringReader(seed)).toString());
  }

  private record Counts(long rows, Map<String, Integer> byTerm) implements TermChooser.Frequencies {
    @Override
    public long rowsWith(String field) {
      return byTerm.getOrDefault("", 0);
    }

    @Override
    public long rowsWith(TermChooser.Term term) {
      return byTerm.getOrDefault(term.text(), 0);
    }
  }

  private String text() {
    return Stream.generate(() -> "w" + random.nextInt(1 + random.nextInt(150)))
        .limit(40)
        .collect(Collectors.joining(" "));
  }
}
