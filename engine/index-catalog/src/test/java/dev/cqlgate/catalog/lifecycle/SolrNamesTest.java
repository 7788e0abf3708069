package dev.cqlgate.catalog.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.types.TableId;
import org.junit.jupiter.api.Test;

class SolrNamesTest {
  private static final TableId PETS = new TableId("shop", "pets");

  private final SolrNames names = new SolrNames("1234abcd");

  @Test
  void aGroupOwnsOnlyTheNamesThatItMade() {
    assertThat(names.isOwn(names.next(PETS))).isTrue();
    assertThat(names.isOwn(new SolrNames("ffffffff").next(PETS))).isFalse();
    assertThat(names.isOwn("shop.pets")).isFalse();
  }

  @Test
  void tablesWithLongNamesGetShortNamesOfTheirOwn() {
    TableId table = new TableId("shop", "x".repeat(222));
    assertThat(names.next(table)).hasSizeLessThan(150).isNotEqualTo(names.next(table));
  }

  @Test
  void aNameIsInProgressUntilItIsSettled() {
    String name = names.next(PETS);
    assertThat(names.isInProgress(name)).isTrue();
    assertThat(names.isSettled(name)).isFalse();
    names.settle(name);
    assertThat(names.isInProgress(name)).isFalse();
    assertThat(names.isSettled(name)).isTrue();
  }
}
