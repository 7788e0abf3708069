package dev.cqlgate.translator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.cql.Select;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.where.PlainPredicates;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredicatesTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          title = 'a'                                          => true
          city = 'porto'                                       => true
          city = 'porto' AND stall = 1 AND price > 2           => true
          title LIKE 'a%' ALLOW FILTERING                      => true
          price != 1 AND note = 'a'                            => true
          city = 'porto' AND stall = 1 ORDER BY price          => true
          note = 'a'                                           => false
          title = 'a' AND colour = 'red'                       => false
          title = 'a' ALLOW FILTERING                          => false
          city = 'porto' AND stall = 1 AND n > 1 AND n > 2     => false
          city = 'porto' AND stall = 1 ORDER BY n DESC         => false
          """)
  void takesOnlyRejectedStatementsThatNeedTheIndex(String clause, boolean taken) {
    Select select = Dishes.parse("SELECT * FROM dishes WHERE " + clause);

    assertThat(PlainPredicates.needIndex(select, Dishes.TABLE, Dishes.SCHEMA)).isEqualTo(taken);
  }

  @Test
  void aValueNeverBecomesSyntax() {
    assertThat(Dishes.filters(Dishes.where("title = 'x\" OR *:* {!a}'")))
        .containsExactly(
            "{!cache=false}"
                + Dishes.solrName("title", FieldRole.EXACT)
                + ":x\\\"\\ OR\\ \\*\\:\\*\\ \\{\\!a\\}");
  }

  @Test
  void onlyAFullPartitionKeyPicksAShard() {
    assertThat(Dishes.where("stall = 1 AND city = 'porto' AND solr_query = '*:*'").summaryRequest())
        .containsKey("_route_");
    assertThat(Dishes.where("city = 'porto' AND solr_query = '*:*'").summaryRequest())
        .doesNotContainKey("_route_");
  }

  @Test
  void anUpperBoundAtTheMinimumTokenIsTheEndOfTheRing() {
    assertThat(
            Dishes.filters(
                Dishes.where(
                    "token(city, stall) > 5 AND token(city, stall) <= -9223372036854775808")))
        .isEqualTo(Dishes.filters(Dishes.where("token(city, stall) > 5")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          * FROM dishes WHERE note = 'a' AND solr_query = '*:*'                   => 'note' is not indexed
          * FROM dishes WHERE solr_query = 'n:1' AND solr_query = 'n:2'           => once
          * FROM dishes WHERE token(city) > 1                                     => token(city, stall)
          * FROM dishes WHERE token(city, stall) > 2 AND token(city, stall) < 1   => wrap
          * FROM dishes WHERE price LIKE 'a%'                                     => LIKE works on text
          * FROM dishes WHERE price CONTAINS 1                                    => CONTAINS
          * FROM dishes WHERE textContains(price, '1')                            => textContains
          * FROM dishes WHERE textContainsFuzzy(title, 'a', 3)                    => 0, 1 or 2
          * FROM dishes WHERE textRegex(title, '(a')                              => not a valid regular expression
          * FROM dishes WHERE textRegex(title, '(?=a)')                           => look-around
          * FROM dishes WHERE geoWithin(title, circle(1, 2, 3))                   => spatial field
          * FROM dishes WHERE solr_query = '{"sort":"n asc"}' ORDER BY price      => not both
          * FROM dishes WHERE solr_query = '*:*' LIMIT 0                          => strictly positive
          * FROM dishes WHERE solr_query = '*:*' GROUP BY city, stall             => GROUP BY
          * FROM dishes WHERE solr_query = '*:*' PER PARTITION LIMIT 1            => PER PARTITION LIMIT
          DISTINCT city, stall FROM dishes WHERE solr_query = '*:*'               => DISTINCT
          avg(price) + 1 FROM dishes WHERE solr_query = '*:*'                     => avg()
          count(price) FROM dishes WHERE solr_query = '*:*'                       => count()
          n, count(*) FROM dishes WHERE solr_query = '*:*'                        => beside other selectors
          highlight(price) FROM dishes WHERE solr_query = '*:*'                   => text columns
          """)
  void namesTheMistake(String statement, String words) {
    assertThatThrownBy(() -> Dishes.select("SELECT " + statement))
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContaining(words);
  }
}
