package dev.cqlgate.solrapi.terms;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;

class TermsComponentTest {
  private final FakeScope scope =
      new FakeScope(FakeScope.table(key("id", DataTypes.INT), column("name", DataTypes.TEXT)));

  @Test
  void solrIsToldBoundsThatKeepEveryWantedTerm() {
    Random random = new Random(3);
    List<String> letters = List.of("a", "b", "]", "\\", "é", "\ud83c\udf75");
    Supplier<String> word =
        () ->
            Stream.generate(() -> letters.get(random.nextInt(letters.size())))
                .limit(random.nextInt(4))
                .collect(Collectors.joining());
    List<String> index = Stream.generate(word).limit(300).distinct().sorted().toList();
    answerFrom(index);
    for (int i = 0; i < 200; i++) {
      String lower = word.get();
      String upper = word.get();

      assertThat(terms("terms.lower", lower, "terms.upper", upper, "terms.limit", "3"))
          .isEqualTo(
              index.stream()
                  .filter(term -> term.compareTo(lower) >= 0 && term.compareTo(upper) < 0)
                  .limit(3)
                  .toList());
    }
  }

  @Test
  void anExpressionThatCouldBacktrackIsMatchedInTheGateway() {
    answerFrom(List.of("a".repeat(60), "aab", "c"));

    assertThat(terms("terms.regex", "(a+)+b", "terms.limit", "1")).containsExactly("aab");
    assertThat(scope.last("facet.matches")).isEmpty();
  }

  @Test
  void refusesToReadEveryTermOfALargeField() {
    answerFrom(IntStream.range(0, TermLister.MAX_TERMS).mapToObj(Integer::toString).toList());

    assertThatThrownBy(() -> terms("terms.limit", "-1")).hasMessageContaining("terms.prefix");
  }

  private void answerFrom(List<String> index) {
    scope.solr =
        request -> {
          Pattern matches =
              Pattern.compile(
                  request.parameters().getOrDefault("facet.matches", List.of(".*")).get(0));
          NamedList<Object> counts = new NamedList<>();
          index.stream()
              .filter(matches.asMatchPredicate())
              .limit(Integer.parseInt(scope.last("facet.limit").get(0)))
              .forEach(term -> counts.add(term, 1));
          NamedList<Object> fields = new NamedList<>(Map.of("terms", counts));
          return new NamedList<>(
              Map.of("facet_counts", new NamedList<>(Map.of("facet_fields", fields))));
        };
  }

  private List<String> terms(String... parameters) {
    Parameters given =
        Parameters.of(parameters)
            .withDefaults(
                Parameters.of("terms", "true", "terms.fl", "name", "terms.sort", "index"));
    NamedList<Object> reply = new NamedList<>();
    new TermsComponent()
        .plan(new SearchContext(given, scope, 32))
        .orElseThrow()
        .write(new NamedList<>(), reply)
        .join();
    List<String> terms = new ArrayList<>();
    RowCounter.section(reply, "terms", "name").forEach((term, count) -> terms.add(term));
    return terms;
  }
}
