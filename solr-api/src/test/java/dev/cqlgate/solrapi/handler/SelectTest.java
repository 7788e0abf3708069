package dev.cqlgate.solrapi.handler;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.debug.DebugComponent;
import dev.cqlgate.solrapi.query.ExpandComponent;
import dev.cqlgate.solrapi.query.QueryComponent;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Column;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelectTest {
  private static final Column SECRET =
      new Column("secret", DataTypes.TEXT, Column.Kind.REGULAR, false, true);

  private final FakeScope scope =
      new FakeScope(
          FakeScope.table(
              key("id", DataTypes.INT),
              column("name", DataTypes.TEXT),
              column("price", DataTypes.DOUBLE),
              column("tags", DataTypes.setOf(DataTypes.TEXT)),
              SECRET));

  @Test
  void aPlainSearchIsOneRequestInAStableOrder() {
    select("q=name:tea&cl=quorum");

    assertThat(scope.sent).hasSize(1);
    assertThat(scope.last("q")).containsExactly("name:tea");
    assertThat(scope.last("sort")).containsExactly("score desc,_cg_rank asc");
    assertThat(scope.rowLevel).isEqualTo(ConsistencyLevel.QUORUM);
  }

  @Test
  void noParameterOfTheUserReachesSolrUnderItsOwnName() {
    select("q={!bool must=$r0 filter=$join0}&r0={!edismax v=$words}&words=tea&join0=id:1&qf=name");

    assertThat(scope.sent.get(0).parameters()).doesNotContainKeys("join0", "words", "qf");
    assertThat(scope.last("r0")).containsExactly("tea");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "q=*:*&shards=other                              | 'shards'",
        "q={!v=$collection}&collection=id:1              | 'collection'",
        "q=*:*&stream.url=x                              | 'stream.url'",
        "q=*:*&shards.qt=/x                              | 'shards.qt'",
        "q=*:*&_route_=1!                                | '_route_'",
        "q=*:*&distrib=false                             | distrib=false",
        "q=*:*&qq=unused                                 | 'qq'",
        "q={!v=$qq}                                      | '$qq'",
        "q={!v=$q}                                       | Cannot parse",
        "q={!query v=$q}                                 | nested",
        "q={!func}$a&a=sum($b,1)&b=$a                    | nested",
        "q=*:*&sort=$a asc&a=$a                          | refers to itself",
        "q=tea&defType=edismax&qf=name&bq={!edismax}x    | nested",
        "q={!bool must=$a}&a=_cg_live:true               | _cg_live",
        "q={!bool must=$a}&a={!xmlparser}x               | xmlparser",
        "q=x&defType=xmlparser                           | xmlparser",
        "q=x&df=_cg_id                                   | _cg_id",
        "q=a:x&defType=edismax&qf=name&f.a.qf=_cg_id     | _cg_id",
        "q=*:*&sort=geodist() asc&sfield=_cg_id&pt=1,1   | _cg_id",
        "q=_uniqueKey:[1 TO 2]                           | whole keys",
        "q=_uniqueKey:one                                | column id",
        "q=*:*&q.op=XOR                                  | 'q.op'",
        "q=*:*&rows=-1                                   | 'rows'",
        "q=*:*&TZ=Mars                                   | 'TZ'",
        "q=*:*&NOW=today                                 | 'NOW'",
        "q=*:*&route.partition=one                       | route.partition",
        "q=*:*&cursorMark=AoE                            | 'cursorMark'",
        "q=*:*&cursorMark=*&start=1                      | start",
        "q=*:*&group=true                                | group.field",
        "q=*:*&group=true&group.field=tags               | several values",
        "q=*:*&group=true&group.field=id&cursorMark=*    | cursorMark",
        "q=*:*&fq={!collapse field=id min=id max=id}     | only one of",
        "q=*:*&fq={!collapse field=id nullPolicy=x}      | nullPolicy",
        "q=*:*&fq={!collapse field=id shards=x}          | 'shards'",
        "q={!collapse field=id}                          | collapse",
        "q=*:*&expand=true                               | expand.field",
        "q=*:*&debug=track                               | 'track'"
      })
  void refusesBeforeSolrIsAsked(String parameters, String words) {
    assertThat(failureOf(parameters))
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContaining(words);
    assertThat(scope.sent).isEmpty();
  }

  @Test
  void boundsReferencesThatMultiply() {
    StringBuilder parameters = new StringBuilder("q={!func}$p0&p30=1");
    for (int i = 0; i < 30; i++) {
      parameters.append("&p%d=sum($p%d,$p%<d)".formatted(i, i + 1));
    }

    assertThat(failureOf(parameters.toString())).hasMessageContaining("too often");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "q=x&df=secret",
        "q=x&defType=dismax&df=secret",
        "q=x&defType=edismax&qf=name&pf=secret",
        "q=a:x&defType=edismax&qf=name&f.a.qf=secret",
        "q=*:*&sort=query($a) asc&a=secret:x",
        "q=*:*&group=true&group.field=secret",
        "q=*:*&group=true&group.field=id&group.sort=secret asc",
        "q=*:*&fq={!collapse field=id sort='secret asc'}",
        "q=*:*&expand=true&expand.field=secret",
        "q=*:*&debug=results&explainOther=secret:x"
      })
  void anyUseOfAMaskedColumnNeedsUnmask(String parameters) {
    scope.mayUnmask = false;

    assertThat(failureOf(parameters)).hasMessageContaining("UNMASK");
    assertThat(scope.sent).isEmpty();
  }

  @Test
  void aMaskedKeyIsNotInTheMark() {
    Column id = new Column("id", DataTypes.INT, Column.Kind.PARTITION_KEY, false, true);
    FakeScope masked = new FakeScope(FakeScope.table(id));
    masked.mayUnmask = false;
    List<SolrDocument> hits =
        List.of(masked.insert(Map.of("id", 1)), masked.insert(Map.of("id", 2)));
    masked.solr = request -> FakeScope.reply(hits);
    String search = "q=*:*&sort=_uniqueKey asc&rows=2&cursorMark=";

    select(masked, search + select(masked, search + "*").get("nextCursorMark"));

    assertThat(masked.last("start")).containsExactly("2");
    assertThat(masked.last("cursorMark")).isEmpty();
    assertThatThrownBy(() -> select(masked, "q=_uniqueKey:1")).hasMessageContaining("UNMASK");
  }

  private Throwable failureOf(String parameters) {
    return Futures.unwrap(catchThrowable(() -> select(parameters)));
  }

  private void select(String parameters) {
    select(scope, parameters);
  }

  private static NamedList<Object> select(FakeScope scope, String parameters) {
    String[] namesAndValues =
        Stream.of(parameters.split("&"))
            .flatMap(pair -> Stream.of(pair.split("=", 2)))
            .toArray(String[]::new);
    List<Component> components =
        List.of(new QueryComponent(), new ExpandComponent(), new DebugComponent());
    return new SearchHandler(components, HandlerParameters.NONE, 64)
        .read(Parameters.of(namesAndValues), scope)
        .join();
  }
}
