package dev.cqlgate.cql;

/** How a relation compares its two sides. */
public enum Operator {
  EQUAL("="),
  NOT_EQUAL("!="),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),
  LIKE("LIKE"),
  CONTAINS("CONTAINS"),
  CONTAINS_KEY("CONTAINS KEY");

  private final String cql;

  Operator(String cql) {
    this.cql = cql;
  }

  /** Returns the operator as CQL spells it. */
  public String cql() {
    return cql;
  }

  /** Tells whether the value is an upper bound: {@code <} or {@code <=}. */
  public boolean isUpperBound() {
    return this == LESS || this == LESS_OR_EQUAL;
  }

  /** Tells whether the value is a lower bound: {@code >} or {@code >=}. */
  public boolean isLowerBound() {
    return this == GREATER || this == GREATER_OR_EQUAL;
  }

  /** Tells whether the value is a bound on either side. */
  public boolean isRange() {
    return isUpperBound() || isLowerBound();
  }

  /** Tells whether an equal value meets the relation: {@code =}, {@code <=} or {@code >=}. */
  public boolean isInclusive() {
    return this == EQUAL || this == LESS_OR_EQUAL || this == GREATER_OR_EQUAL;
  }
}
