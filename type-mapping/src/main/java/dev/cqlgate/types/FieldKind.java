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
  /** A point as {@code latitude,longitude}. */
  LAT_LON,
  /** A point or an area, in well-known text (WKT). */
  SHAPE,
  /** A tuple or user type. It holds nothing itself: its members are fields. */
  TUPLE,
  /** Holds no values. Sorting by it gives a random order. */
  RANDOM,
  /** Text that a special Solr field type parses, such as a date range, an enum or a currency. */
  OTHER;

  /** Whether Solr stores the values as fixed-size numbers, which functions can compute with. */
  public boolean isNumeric() {
    return switch (this) {
      case INT, LONG, FLOAT, DOUBLE, TIMESTAMP, DATE -> true;
      default -> false;
    };
  }
}
