package dev.cqlgate.translator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is typed into {@code solr_query} is translated, or refused in words for its user. */
class QueryFuzzTest {
  private static final List<String> SAMPLES =
      List.of(
          "{\"q\":\"title:soup\",\"fq\":[\"price:[1 TO *]\",\"-n:2\"],\"sort\":\"sum(n,1) asc, title desc\",\"start\":\"1\"}",
          "{\"q\":\"*\",\"TZ\":\"Asia/Tokyo\",\"timeAllowed\":50,\"route.partition\":[\"a|1\"],\"route.range\":\"1,2\"}",
          "{\"facet\":{\"field\":[\"{!ex=a key=b}title\"],\"f.title.limit\":-1,\"pivot\":\"city,n\",\"query\":\"n:1\"}}",
          "{\"facet\":{\"range\":\"added\",\"range.start\":\"2024-01-01\",\"range.end\":\"NOW+1DAY\",\"range.gap\":\"+1MONTH\"}}",
          "{\"facet\":{\"interval\":\"price\",\"f.price.interval.set\":[\"{!key=low}[0,10)\"]}}",
          "+title:(a* OR \"b c\"~2)^3 AND day:{1969-07-20 TO *] filter(city:/p.*/) _val_:\"ms(NOW,added)\"",
          "{!edismax qf='title day' sow=false uf='* -n'}+(a b) and price:[1 TO 5] \"c d\"~2 title:/~(x)[^a-c]{2}/ 上海*",
          "{!dismax qf='title added'}-a \"b\" 2024-01-01",
          "{!simple qf='title price'}a + -(b* | \"c d\"~2) e~1",
          "{!surround df=title}3W(a*, \"b\") OR (city:c?d^2)",
          "{!complexphrase df=title}\"(a b*) c~ /d/\"~2 price:4",
          "{!frange l=2024-01-01}day",
          "{!boost b=sum(rord(added),termfreq(title,'a'))}title:wi-fi~1",
          "{!edismax qf='title^2 city' bf=log(price) bq=n:1}green soup",
          "+{!tuple v='cooks.first:ana AND cooks.last:reis'} _query_:\"{!frange l=1}abs(n)\"");
  private static final String[] PIECES =
      "{ } [ ] ( ) \" ' \\ \\u : , {! $ * / /* ^ ~ - = null 1e999 \n \0 \uffff \ud800 é".split(" ");

  private final SearchPlan plan = Dishes.plan("SELECT * FROM dishes WHERE solr_query = ?");
  private final Random random = new Random(20_240_101);

  @Test
  void everySampleIsValid() {
    assertThat(SAMPLES).allMatch(this::isTranslated);
  }

  @Test
  void damagedQueriesFailInNoOtherWay() {
    int translated = 0;
    for (int i = 0; i < 20_000; i++) {
      translated += isTranslated(damaged(SAMPLES.get(random.nextInt(SAMPLES.size())))) ? 1 : 0;
    }
    assertThat(translated).isBetween(500, 15_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{\"fq\":[", "{\"facet\":", "(", "{!query}", "{!func}abs(", "title:({!lucene v="})
  void deepNestingIsRefusedBeforeTheStackOverflows(String level) {
    assertThat(isTranslated(level.repeat(50_000))).isFalse();
  }

  private boolean isTranslated(String query) {
    try {
      plan.bind(List.of(Optional.of(StandardCharsets.UTF_8.encode(query))))
          .hitsRequest(SolrSearch.FIRST_CURSOR, 1);
      return true;
    } catch (InvalidSearchException refusal) {
      assertThat(refusal.getMessage()).as(query).doesNotContain("Exception", "com.fasterxml");
      return false;
    } catch (RuntimeException unexpected) {
      throw new AssertionError(query, unexpected);
    }
  }

  private String damaged(String sample) {
    StringBuilder text = new StringBuilder(sample);
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int start = random.nextInt(text.length());
      int end = Math.min(text.length(), start + random.nextInt(4));
      switch (random.nextInt(3)) {
        case 0 -> text.delete(start, end);
        case 1 -> text.replace(start, end, PIECES[random.nextInt(PIECES.length)]);
        default -> text.insert(random.nextInt(text.length()), text.substring(start, end));
      }
    }
    return text.toString();
  }
}
