package dev.cqlgate.cql;

import java.util.Arrays;
import java.util.Optional;

/** The functions that are used as relations. Only a search index can evaluate them. */
public enum SearchPredicate {
  TEXT_CONTAINS("textContains"),
  TEXT_CONTAINS_PREFIX("textContainsPrefix"),
  TEXT_CONTAINS_REGEX("textContainsRegex"),
  TEXT_CONTAINS_FUZZY("textContainsFuzzy"),
  TEXT_CONTAINS_PHRASE("textContainsPhrase"),
  TEXT_PREFIX("textPrefix"),
  TEXT_REGEX("textRegex"),
  GEO_WITHIN("geoWithin");

  private final String cql;

  SearchPredicate(String cql) {
    this.cql = cql;
  }

  /** Returns the function's name as the manual spells it. */
  public String cql() {
    return cql;
  }

  static Optional<SearchPredicate> named(String name) {
    return Arrays.stream(values())
        .filter(predicate -> predicate.cql.equalsIgnoreCase(name))
        .findAny();
  }
}
