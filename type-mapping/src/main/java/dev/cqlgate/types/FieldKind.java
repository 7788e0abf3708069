package dev.cqlgate.types;

/** How a field's values are indexed, whichever of Solr's many class names the schema used. */
public enum FieldKind {
  /** Text that an analyzer splits. */
  WORDS,
  STRING,
  /** A string that matches in any letter case. */
  LOWER_CASE_STRING,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  BOOLEAN,
  TIMESTAMP,
  /** Queried as {@code 1969-07-20} or as a timestamp. */
  DATE,
  /** Queried as {@code 08:30:00.25}. */
  TIME,
  UUID,
  INET,
  VARINT,
  DECIMAL,
  /** Queried as {@code 0xcafe}. */
  BLOB,
  /** A place as {@code latitude,longitude}. */
  LAT_LON,
  /** A place or an area, in well-known text. */
  SHAPE,
  /** A tuple or user type. It holds nothing itself: its members are fields. */
  TUPLE,
  /** Holds nothing; sorting on it shuffles. */
  RANDOM,
  /** Text that Solr reads in a way of its own: a date range, an enum, a currency and the like. */
  OTHER;

  /** Whether Solr holds a value as a number of a fixed size, and so can calculate with it. */
  public boolean isNumeric() {
    return switch (this) {
      case INT, LONG, FLOAT, DOUBLE, TIMESTAMP, DATE -> true;
      default -> false;
    };
  }
}
