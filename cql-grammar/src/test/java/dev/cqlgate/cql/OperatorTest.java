package dev.cqlgate.cql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class OperatorTest {
  @Test
  void tellsWhichSideABoundIsOn() {
    assertThat(List.of(Operator.values()))
        .filteredOn(Operator::isUpperBound)
        .map(Operator::cql)
        .containsExactly("<", "<=");
    assertThat(List.of(Operator.values()))
        .filteredOn(Operator::isLowerBound)
        .map(Operator::cql)
        .containsExactly(">", ">=");
    assertThat(List.of(Operator.values()))
        .filteredOn(Operator::isRange)
        .map(Operator::cql)
        .containsExactly("<", "<=", ">", ">=");
  }

  @Test
  void tellsWhetherAnEqualValueMatches() {
    assertThat(List.of(Operator.values()))
        .filteredOn(Operator::isInclusive)
        .map(Operator::cql)
        .containsExactly("=", "<=", ">=");
  }
}
