package dev.cqlgate.it.types;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.types.text.DataFiles;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files and scripts of earlier releases give, on Solr 9, the searches that they gave then. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OldFilesIT {
  private final Tables tables = new Tables();

  @BeforeAll
  void createIndex() {
    tables.execute(
        """
        CREATE TABLE cafes (branch text, id int, title text, menu text, thai text, german text, motto text, opened timestamp,
          spot text, garden text, seat text, "_s" map<text, text>, PRIMARY KEY (branch, id))""");
    tables.upload(
        "cafes",
        "schema.xml",
        DataFiles.text(OldFilesIT.class, "old-schema.xml").replace("\n", "\r\n").getBytes(UTF_16));
    tables.upload(
        "cafes",
        "solrconfig.xml",
        """
        <config>
          <luceneMatchVersion>LUCENE_40</luceneMatchVersion>
          <lib dir="../../contrib/extraction/lib"/>
          <mainIndex><mergeFactor>10</mergeFactor></mainIndex>
          <indexConfig><ramBufferSizeMB>32</ramBufferSizeMB><rt>true</rt></indexConfig>
          <updateHandler><autoSoftCommit><maxTime>${solr.soft:500}</maxTime></autoSoftCommit></updateHandler>
          <query><filterCache class="solr.SolrFilterCache" highWaterMarkMB="256"/></query>
          <requestHandler name="/update" class="solr.XmlUpdateRequestHandler"/>
        </config>
        """);
    tables.upload("cafes", "lang/stop.txt", "\uFEFFthe\r\nüber\r\n");
    tables.upload("cafes", "protwords.txt", "running".getBytes(UTF_16));
    tables.upload("cafes", "synonyms.txt", "bistró, cafe\n".getBytes(ISO_8859_1));
    tables.createCore("cafes");
    tables.run(
        """
        INSERT INTO cafes (branch, id, title, menu, thai, german, motto, opened, spot, garden, seat, "_s")
          VALUES ('a', 1, 'The Zealous <b>Café</b> Wi-Fi', 'black tea
        cake', 'การที่ได้ต้องแสดงว่างานดี', 'Häuser', 'Come In', '2001-01-01+0000', '48.21, 16.37',
            'POLYGON((16 48, 17 48, 17 49, 16 49, 16 48))', '900 20', {'owner_s': 'Dancing Bears'});
        INSERT INTO cafes (branch, id, title, spot) VALUES ('a', 2, 'Über Running Fi Wi', '');
        INSERT INTO cafes (branch, id, title, menu) VALUES ('b', 3, 'Vast Menu', '%s');
        COMMIT SEARCH INDEX ON cafes;
        """
            .formatted("😀".repeat(20_000)));
  }

  @AfterAll
  void dropTables() {
    tables.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          markup is stripped, accents folded  | Title:cafes                                      | [1]
          stop words from a folder            | Title:the OR Title:uber                          | []
          synonyms saved as Latin-1           | Title:bistró                                     | [1]
          protected words saved as UTF-16     | Title:running AND NOT Title:run                  | [2]
          version 1.1 makes phrases of parts  | Title:wi-fi                                      | [1]
          the default field gets copies       | bears                                            | [1]
          the default operator is AND         | zealous running                                  | []
          a pattern is copied to a pattern    | owner_words:dance                                | [1]
          a map with a suffix pattern         | owner_s:"Dancing Bears"                          | [1]
          grams from the back, of 11 chars    | title_end:lous                                   | [1]
          nothing beyond maxChars             | title_end:fi                                     | []
          a pattern tokenizer                 | menu:"black tea"                                 | [1]
          a token too long for Lucene         | menu:😀*                                          | [3]
          a filter that became a tokenizer    | thai:แสดง                                        | [1]
          an analyzer class                   | german:haus                                      | [1]
          text without an analyzer is whole   | motto:"Come In" AND NOT motto:Come               | [1]
          a default value                     | motto:"none yet"                                 | [2, 3]
          DateField with date math            | opened:[2000-06-01T00:00:00Z/YEAR TO NOW]        | [1]
          LatLonType                          | {!geofilt sfield=spot pt=48.2,16.4 d=5}          | [1]
          a polygon                           | garden:"Intersects(POINT(16.5 48.5))"            | [1]
          a radius is in kilometres           | {!geofilt sfield=garden pt=48.5,18 d=80}         | [1]
          and not in degrees                  | {!geofilt sfield=garden pt=48.5,18 d=60}         | []
          old world bounds                    | seat:"Intersects(ENVELOPE(800, 1000, 50, 0))"    | [1]
          """)
  void searchesMeanWhatTheyMeant(String what, String query, String ids) {
    assertThat(tables.search("cafes", query).stream().sorted().toList()).as(what).hasToString(ids);
  }

  @Test
  void textSortsByItsWholeValueOrByItsOneToken() {
    assertThat(tables.sorted("cafes", "Title asc")).containsExactly(1, 3, 2);
    assertThat(tables.sorted("cafes", "title_sort asc")).containsExactly(3, 1, 2);
    assertThat(tables.sorted("cafes", "random_7 asc")).containsExactlyInAnyOrder(1, 2, 3);
  }

  @Test
  void theUniqueKeyOfAThriftTableIsItsRowKey() {
    tables.execute("CREATE TABLE thrift (\"KEY\" text PRIMARY KEY, \"_docBoost\" text, id int)");
    tables.upload(
        "thrift",
        "schema.xml",
        "<schema><fieldType name='s' class='solr.StrField'/><field name='url' type='s'/><uniqueKey>url</uniqueKey></schema>");
    tables.createCore("thrift");
    tables.run(
        "INSERT INTO thrift (\"KEY\", id) VALUES ('home', 1);\nCOMMIT SEARCH INDEX ON thrift;");

    assertThat(tables.search("thrift", "url:home")).containsExactly(1);
    assertThat(tables.where("thrift", "\"KEY\" LIKE 'ho%'")).containsExactly(1);
  }

  @Test
  void aScriptOfDse6FindsAStrFieldAndAddsItsOwnTextField() {
    tables.run(
        """
        CREATE TABLE scripted (id int PRIMARY KEY, name text, code text, note text);
        CREATE SEARCH INDEX ON scripted;
        INSERT INTO scripted (id, name, code, note) VALUES (1, 'Cafés', 'AB 1', 'Cafés');
        ALTER SEARCH INDEX SCHEMA ON scripted ADD types.fieldtype[@class='org.apache.solr.schema.TextField', @name='TextField']
          WITH '{"analyzer": {"tokenizer": {"class": "solr.StandardTokenizerFactory"},
            "filter": {"class": "solr.LowerCaseFilterFactory"}, "filter": {"class": "solr.ASCIIFoldingFilterFactory"}}}';
        ALTER SEARCH INDEX SCHEMA ON scripted SET fields.field[@name='name']@type = 'TextField';
        ALTER SEARCH INDEX SCHEMA ON scripted SET fields.field[@name='code']@type = 'StrField';
        ALTER SEARCH INDEX CONFIG ON scripted ADD requestHandler[@name='/mlt', @class='solr.MoreLikeThisHandler'];
        RELOAD SEARCH INDEX ON scripted;
        REBUILD SEARCH INDEX ON scripted;
        COMMIT SEARCH INDEX ON scripted;
        """);

    assertThat(tables.search("scripted", "name:cafes AND code:\"AB 1\" AND note:cafés"))
        .containsExactly(1);
    assertThat(tables.search("scripted", "code:ab OR note:cafes")).isEmpty();
  }
}
