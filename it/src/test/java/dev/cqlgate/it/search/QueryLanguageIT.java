package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.columnNames;
import static dev.cqlgate.it.fixture.TestKeyspace.lines;
import static dev.cqlgate.it.fixture.TestKeyspace.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import dev.cqlgate.it.fixture.TestKeyspace;
import dev.cqlgate.types.DocumentFields;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What searches match, in which order, and how their mistakes are named. */
class QueryLanguageIT {
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createDishes() {
    keyspace = Dishes.create();
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          title: soup title: tart -title:fish                                  => 1 3 4
          -kind:[* TO *]                                                       => 5
          {"q":"*"}                                                            => 1 2 3 4 5
          {"fq":"city:porto","fq":"price:[5 TO *]","q":"title:soup"}           => 2
          {"q":"added:[* TO 2024-01-01T20:00:00Z/DAY]","TZ":"Asia/Tokyo"}      => 1
          {"q":"n:1","route.partition":["lyon|2"],"shards.failover":false,"shards.tolerant":true,"timeAllowed":60000} => 1
          title:sop~1 AND title:/gr.*n/                                        => 1
          title:"fish soup" OR title:bre*                                      => 2 5
          title:"${q}"                                                         => ``
          day:1969-07-20                                                       => 1
          day:[2000-01-01 TO *]                                                => 2
          cost:[9.5 TO 10]                                                     => 1 4
          attr_heat:[2 TO *]                                                   => 2
          owner:ines                                                           => 1 2
          {!edismax qf="title kind" q.op=AND}onion pot                         => 4
          {!terms f=n}1,5                                                      => 1 5
          {!frange l=20}product(price,n)                                       => 3 4
          {!geofilt sfield=spot pt=45.7,4.8 d=20}                              => 4
          n:1 OR _query_:"{!prefix f=city}ly"                                  => 1 4 5
          {!tuple}cooks.last:reis                                              => 1 2
          {!tuple v='cooks.first:ana AND cooks.last:reis'}                     => 1
          {!tuple}cooks.first:ana AND cooks.last:lima                          => 2
          {!tuple v='cooks.first:ana AND -cooks.last:reis'}                    => 2
          +{!tuple v='cooks.first:ana'} +{!tuple v='cooks.last:reis'}          => 1 2
          ({!tuple}cooks.first:rui AND {!tuple}cooks.last:lima)                => 2
          -{!tuple v='cooks.first:ana'}                                        => 3 4 5
          {!tuple}cooks.first:[r TO s] AND {!tuple}cooks.last:"lima"           => 2
          n:1 AND {!tuple}cooks.first:(rui tom)                                => 1
          {!terms f=day}1969-07-20,2024-02-29                                  => 1 2
          {!edismax qf=title}fish and soup                                     => 2
          says_en:bom                                                          => 4
          {"fq":["kind:*","-(price:9)","(title:*ree* OR price:{7 TO *])"]}     => 1 3
          """)
  void solrQueryMatches(String query, String expected) {
    List<String> found =
        lines(keyspace.execute("SELECT n FROM dishes WHERE solr_query = ?", query));

    assertThat(String.join(" ", found.stream().sorted().toList())).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          solr_query = '{"sort":"title asc"}'                                        => 5 2 1 4 3
          solr_query = '{"q":"cost:*","sort":"cost desc","start":"1"}'               => 4 1 3
          solr_query = '{"q":"spot:*","sort":"geodist(spot,46,5) asc"}'              => 4 1
          solr_query = '{"q":"marks:*","sort":"field(marks,min) desc"}'              => 4 1
          solr_query = '{"q":"title:soup","sort":"field(title) desc"}'               => 4 1 2
          solr_query = 'title:tart^=3 OR title:bread^=2 OR n:1^=7'                   => 1 3 5
          city = 'porto' AND stall = 1 AND solr_query = 'title:soup' ORDER BY n DESC => 2 1
          city IN ('porto', 'lyon') AND stall = 1 AND n >= 2 AND solr_query = '*:*' ORDER BY n => 2 4
          kind = 'Hot Pot' AND price > 4 ORDER BY price DESC                         => 2 4
          kind = 'hot'                                                               => ``
          kind != 'Hot Pot'                                                          => 3
          title LIKE '%sh so%'                                                       => 2
          tags CONTAINS 'vegan' AND kind IS NOT NULL ORDER BY n                      => 1 3
          attr_['size'] = 2                                                          => 2
          attr_['attr_heat'] < 2                                                     => 1
          attr_ CONTAINS KEY 'size'                                                  => 2
          cooks CONTAINS {first: 'tom'}                                              => 1
          cooks.last = 'lima'                                                        => 2
          (stall, n) > (1, 3) ORDER BY n                                             => 3 4 5
          added > '2024-01-15' AND added < toTimestamp(now()) - 1d ORDER BY added    => 3 4
          textContains(title, 'SOUP') AND textContainsPrefix(title, 'ONI')           => 4
          textContains(title, '!!') AND textContains(title, 'soup')                  => ``
          textContains(tags, 'Vegan') AND textContainsRegex(title, 'AP+le')          => 3
          textContainsFuzzy(title, 'Bred')                                           => 5
          textContainsPhrase(title, 'zesty pear', 1)                                 => 3
          textContainsPhrase(title, 'zesty pear')                                    => ``
          textPrefix(title, 'Fish s')                                                => 2
          textRegex(title, '[FG]\\w+ soup') ORDER BY n                               => 1 2
          textRegex(title, 'soup')                                                   => ``
          textRegex(title, '(?i)[f-g][^A-H].*\\x20SOUP') ORDER BY n                  => 1 2
          textContains(says_, 'BOM') ORDER BY n                                      => 1 4
          textPrefix(says_, 'Muito')                                                 => 1
          textContainsPhrase(says_, 'bom very')                                      => ``
          textContains(says_en, 'bom')                                               => 4
          ratio > 0 ORDER BY ratio                                                   => 1 4
          textRegex(code, 'AB-\\d') AND code = 'aB-1'                                => 1
          ratio != 0.5                                                               => 4
          geoWithin(area, circle(41, -8.6, 20))                                      => 1
          geoWithin(spot, circle(41, -8.6, 20))                                      => 1
          geoWithin(spot, circle(41, -8.6, 10))                                      => ``
          geoWithin(spot, box(45, 4, 46, 5))                                         => 4
          """)
  void whereClauseGivesInOrder(String clause, String expected) {
    String cql = "SELECT n FROM dishes WHERE " + clause;

    assertThat(text(keyspace.execute(cql))).isEqualTo(expected);
    assertThat(
            text(keyspace.session().execute(keyspace.session().prepare(cql).bind().setPageSize(1))))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          title AS dish, ttl(title), price * 2, note  => dish ttl(title) price * 2 note  => Fish soup,null,18,b Green soup,null,8,a
          JSON n, price                               => [json]                          => {"n": 2, "price": 9} {"n": 1, "price": 4}
          owner                                       => owner                           => Ines Ines
          JSON owner                                  => [json]                          => {"owner": "Ines"} {"owner": "Ines"}
          score(), highlight(title) AS h              => score() h                       => 2.0,Fish <em>soup</em> 2.0,Green <em>soup</em>
          JSON score(), n, highlight(kind) AS h       => [json]                          => {"score()": 2.0, "n": 2, "h": "Hot Pot"} {"score()": 2.0, "n": 1, "h": "Hot Pot"}
          count(*)                                    => count                           => 2
          COUNT(1) AS total                           => total                           => 2
          """)
  void selects(String selectors, String columns, String rows) {
    ResultSet result =
        keyspace.execute(
            "SELECT "
                + selectors
                + " FROM dishes WHERE solr_query = '{\"q\":\"title:soup^=2\",\"fq\":\"city:porto\",\"sort\":\"n desc\"}'");

    assertThat(String.join(" ", columnNames(result.getColumnDefinitions()))).isEqualTo(columns);
    assertThat(text(result)).isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          "field":["kind","price"],"f.price.limit":1                  => facet_fields    => {"kind":{"Hot Pot":3,"Sweet":0},"price":{"4":1}}
          "field":"tags","mincount":2,"missing":true                  => facet_fields    => {"tags":{"warm":2,"":1}}
          "field":"{!key=all ex=soups}city"                           => facet_fields    => {"all":{"porto":3,"lyon":2}}
          "query":["price:[0 TO 7]","{!key=x}-n:1"]                   => facet_queries   => {"price:[0 TO 7]":2,"x":2}
          "range":"price","f.price.range.start":0,"range.end":10,"range.gap":5 => facet_ranges => {"price":{"counts":{"0":1,"5":2},"gap":5,"start":0,"end":10}}
          "range":"added","range.start":"2024-01-01","range.end":"2024-02-01T00:00:00Z","range.gap":"+1MONTH" => facet_ranges => {"added":{"counts":{"2024-01-01T00:00:00Z":2},"gap":"+1MONTH","start":"2024-01-01T00:00:00Z","end":"2024-02-01T00:00:00Z"}}
          "interval":"cost","interval.set":["[0,10)","{!key=dear}[10,*]"] => facet_intervals => {"cost":{"[0,10)":1,"dear":2}}
          "pivot":"kind,stall"                                        => facet_pivot     => {"kind,stall":[{"field":"kind","value":"Hot Pot","count":3,"pivot":[{"field":"stall","value":1,"count":3}]}]}
          "heatmap":"area","heatmap.gridLevel":1,"f.area.heatmap.geom":"[\\"-10 40\\" TO \\"-5 42\\"]" => facet_heatmaps => {"area":{"gridLevel":1,"columns":1,"rows":1,"minX":-45.0,"maxX":0.0,"minY":0.0,"maxY":45.0,"counts_ints2D":[[1]]}}
          """)
  void facetsAreOneRowOfJson(String facet, String column, String json) {
    String query = "{\"fq\":\"{!tag=soups}title:soup\",\"facet\":{" + facet + "}}";
    PreparedStatement literal =
        keyspace.session().prepare("SELECT n FROM dishes WHERE solr_query = '" + query + "'");
    ResultSet bound = keyspace.execute("SELECT n FROM dishes WHERE solr_query = ?", query);

    assertThat(columnNames(literal.getResultSetDefinitions())).containsExactly(column);
    assertThat(text(keyspace.session().execute(literal.bind()))).isEqualTo(json);
    assertThat(columnNames(bound.getColumnDefinitions())).containsExactly(column);
    assertThat(text(bound)).isEqualTo(json);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          n FROM dishes WHERE solr_query = 'price:cheap'                 => cheap
          n FROM dishes WHERE solr_query = 'title:/a{2/'                 => not a valid regular expression
          n FROM dishes WHERE solr_query = '{"facet":{"field":"kind","offset":"x"}}' => whole number
          n FROM dishes WHERE solr_query = '{"facet":{"field":"kind","missing":"x"}}' => Solr refused
          n FROM dishes WHERE solr_query = null                          => null value for solr_query
          n FROM dishes WHERE solr_query = ?                             => amount of bind variables
          colour FROM dishes WHERE solr_query = 'title:none'             => Undefined column name colour
          n FROM dishes WHERE kind = 'Sweet' AND note = 'c'              => 'note' is not indexed
          n FROM dishes WHERE note = 'c'                                 => ALLOW FILTERING
          n FROM dishes WHERE price > 'x'                                => price
          n FROM dishes WHERE price = 'x'                                => 'x' is not of type int
          max(n) FROM dishes WHERE price = 4                             => With ALLOW FILTERING
          n FROM nowhere WHERE solr_query = '*:*'                        => nowhere does not exist
          * FROM system.local WHERE solr_query = '*:*'                   => CREATE SEARCH INDEX
          """)
  void namesTheMistake(String statement, String words) {
    assertThatThrownBy(() -> keyspace.execute("SELECT " + statement))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining(words)
        .message()
        .doesNotContain("Exception", DocumentFields.PREFIX);
  }

  @Test
  void highlightEscapesAllButItsOwnMarks() {
    assertThat(
            text(
                keyspace.execute(
                    "SELECT highlight(title) FROM dishes WHERE textContainsPrefix(title, ?)",
                    "app")))
        .isEqualTo("Zesty &lt;<em>apple</em>&gt; &amp; pear tart");
  }
}
