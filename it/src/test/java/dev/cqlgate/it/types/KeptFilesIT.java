package dev.cqlgate.it.types;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.schema.compile.IndexCompiler;
import dev.cqlgate.types.text.DataFiles;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Whatever the gateway keeps of an index's files loads in Solr. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KeptFilesIT {
  private final Tables tables = new Tables();

  @AfterAll
  void dropTables() {
    tables.close();
  }

  /** Checks the list of factories, and their required parameters, against the running Solr. */
  @Test
  void solrTakesEveryListedFactory() {
    List<List<String>> factories =
        DataFiles.table(IndexCompiler.class, "analysis-factories.txt").stream()
            .filter(row -> row.stream().noneMatch(parameter -> parameter.contains("_files")))
            .toList();
    tables.execute("CREATE TABLE factories (id int PRIMARY KEY, body text)");
    tables.upload("factories", "words.txt", "# no words");
    tables.upload(
        "factories",
        "schema.xml",
        factories.stream()
            .map(KeptFilesIT::fieldWith)
            .collect(
                joining(
                    "",
                    "<schema version='1.5'><fieldType name='s' class='solr.StrField'/><field name='body' type='s'/>",
                    "</schema>")));
    tables.createCore("factories");
    tables.run(
        "INSERT INTO factories (id, body) VALUES (1, 'Some words');\nCOMMIT SEARCH INDEX ON factories;");

    assertThat(tables.search("factories", "UpperCaseFilter:words")).containsExactly(1);
    // The gateway runs its own copy of each analyzer for these. A few steps leave no word to find.
    List<String> missed =
        factories.stream()
            .map(row -> row.get(1))
            .filter(
                name ->
                    tables
                        .search(
                            "factories", "%1$s:wor* %1$s:wordz~1 %1$s:/wo[p-s].*/".formatted(name))
                        .isEmpty())
            .toList();
    assertThat(missed)
        .hasSizeLessThan(factories.size() / 5)
        .doesNotContain(
            "StandardTokenizer",
            "ICUTokenizer",
            "ICUFoldingFilter",
            "HMMChineseTokenizer",
            "KoreanTokenizer");
  }

  @Test
  void solrTakesLanguageAnalyzersAndSimilarities() {
    List<String> analyzers =
        List.of(
            ("ar.Arabic ckb.Sorani de.German el.Greek en.English fa.Persian hi.Hindi ja.Japanese ko.Korean"
                    + " pl.Polish ru.Russian th.Thai tr.Turkish uk.UkrainianMorfologik")
                .split(" "));
    List<String> similarities =
        List.of("BM25", "Boolean", "Classic", "LMDirichlet", "LMJelinekMercer", "SweetSpot");
    StringBuilder schema =
        new StringBuilder(
            "<schema version='1.5'><fieldType name='s' class='solr.StrField'/><field name='body' type='s'/>");
    for (int i = 0; i < analyzers.size(); i++) {
      schema.append(
"""
<fieldType name='f%1$d' class='solr.TextField'>
  <analyzer class='org.apache.lucene.analysis.%2$sAnalyzer'/><similarity class='solr.%3$sSimilarityFactory'/>
</fieldType><field name='f%1$d' type='f%1$d'/><copyField source='body' dest='f%1$d'/>
"""
              .formatted(i, analyzers.get(i), similarities.get(i % similarities.size())));
    }
    tables.execute("CREATE TABLE languages (id int PRIMARY KEY, body text)");
    tables.upload("languages", "schema.xml", schema + "</schema>");
    tables.createCore("languages");
    tables.run(
        "INSERT INTO languages (id, body) VALUES (1, 'Zebrak');\nCOMMIT SEARCH INDEX ON languages;");

    for (int i = 0; i < analyzers.size(); i++) {
      assertThat(tables.search("languages", "f" + i + ":ZEBRAK*"))
          .as(analyzers.get(i))
          .containsExactly(1);
    }
  }

  @Test
  void solrTakesEveryShortcutAndACurrency() {
    tables.execute("CREATE TABLE tuned (id int PRIMARY KEY, name text, price text)");
    tables.upload(
        "tuned",
        "rates.xml",
        "<currencyConfig version='1.0'><rates><rate from='USD' to='EUR' rate='0.5'/></rates></currencyConfig>");
    tables.run(
"""
CREATE SEARCH INDEX ON tuned WITH CONFIG {autoCommitTime: 100, defaultQueryField: 'name', directoryFactory: 'standard',
  filterCacheHighWaterMark: 64, filterCacheLowWaterMark: 32, mergeFactor: 5, mergeMaxMergeCount: 4,
  mergeMaxThreadCount: 4, ramBufferSize: 4096, realtime: true};
ALTER SEARCH INDEX CONFIG ON tuned SET query.maxBooleanClauses = 4096;
ALTER SEARCH INDEX SCHEMA ON tuned ADD fieldType[@name='Money', @class='solr.CurrencyField', @currencyConfig='rates.xml'];
ALTER SEARCH INDEX SCHEMA ON tuned SET field[@name='price']@type = 'Money';
RELOAD SEARCH INDEX ON tuned;
INSERT INTO tuned (id, name, price) VALUES (1, 'anvil', '10,USD');
COMMIT SEARCH INDEX ON tuned;
""");

    assertThat(tables.search("tuned", "anvil AND price:[4,EUR TO 6,EUR]")).containsExactly(1);
  }

  private static String fieldWith(List<String> factory) {
    Map<String, String> special =
        Map.of(
            "PhoneticFilter",
            "Soundex",
            "DelimitedPayloadTokenFilter",
            "float",
            "ICUTransformFilter",
            "Any-Latin");
    String kind = factory.get(0).replace("-extras", "");
    String name = factory.get(1);
    String arguments =
        factory.stream()
            .filter(parameter -> parameter.endsWith("!"))
            .map(
                parameter ->
                    " %s='%s'"
                        .formatted(
                            parameter.replaceFirst("[:!].*", ""),
                            parameter.contains(":files")
                                ? "words.txt"
                                : special.getOrDefault(name, "2")))
            .collect(joining());
    String tokenizer =
        kind.equals("tokenizer") ? "" : "<tokenizer class='solr.WhitespaceTokenizerFactory'/>";
    return """
        <fieldType name='%1$s' class='solr.TextField'><analyzer>%2$s<%3$s class='solr.%1$sFactory'%4$s/></analyzer></fieldType>
        <field name='%1$s' type='%1$s'/><copyField source='body' dest='%1$s'/>
        """
        .formatted(name, tokenizer, kind, arguments);
  }
}
