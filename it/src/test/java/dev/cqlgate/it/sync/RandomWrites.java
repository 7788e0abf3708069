package dev.cqlgate.it.sync;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;

/**
 * Seeded writes of every kind. They hit a small window of keys that moves on, so they collide
 * often, and yet most rows get their last write early and keep any fault to the end.
 */
final class RandomWrites {
  static final List<String> TAGS = List.of("red", "green", "blue");
  private static final int WRITES_PER_STEP = 40;
  private static final int WINDOW = 4;
  private static final int ROWS_PER_BLOG = 6;

  /** How a write travels. */
  enum Form {
    SIMPLE,
    PREPARED,
    BATCH_MESSAGE
  }

  /** A statement with markers, and their values. */
  record Part(String cql, List<Object> values) {}

  /** One request: a single statement, or those of a BATCH message. */
  record Write(Form form, List<Part> parts, Runnable onAcknowledged) {
    Write(Form form, List<Part> parts) {
      this(form, parts, () -> {});
    }
  }

  private final Random random;
  private final String keyspace;
  private final Ledger ledger;
  private int serial;

  RandomWrites(Random random, String keyspace, Ledger ledger) {
    this.ledger = ledger;
    this.random = random;
    this.keyspace = keyspace;
  }

  Write next() {
    serial++;
    Form form = random.nextBoolean() ? Form.SIMPLE : Form.PREPARED;
    if (random.nextBoolean()) {
      return ledger.next(random, form, keyspace, id(), serial);
    }
    int kind = random.nextInt(1000);
    if (kind < 60) {
      return new Write(Form.BATCH_MESSAGE, List.of(post(), post(), item()));
    }
    Part part;
    if (kind < 120) {
      part = textBatch(post(), item());
    } else if (kind < 150) {
      part = conditional();
    } else if (kind < 600) {
      part = post();
    } else if (kind < 850) {
      part = item();
    } else {
      part = kind == 999 ? part("TRUNCATE $K.leases") : lease();
    }
    return new Write(form, List.of(part));
  }

  private Part post() {
    String row = " WHERE blog = ? AND n = ?";
    return switch (random.nextInt(16)) {
      case 0, 1, 2 ->
          part("INSERT INTO $K.posts (blog, n, body) VALUES (?, ?, ?)", id(), n(), word());
      case 3 ->
          part(
              "INSERT INTO $K.posts JSON ? DEFAULT UNSET",
              "{\"blog\": %d, \"n\": %d, \"body\": \"%s\"}".formatted(id(), n(), word()));
      case 4, 5 -> part("UPDATE $K.posts SET body = ?" + row, word(), id(), n());
      case 6 ->
          part(
              "UPDATE $K.posts SET body = ? WHERE blog = ? AND n IN (?, ?)",
              word(),
              id(),
              n(),
              n());
      case 7, 8 -> part("UPDATE $K.posts SET tags = tags + {'" + tag() + "'}" + row, id(), n());
      case 9 -> part("UPDATE $K.posts SET tags = tags - {'" + tag() + "'}" + row, id(), n());
      case 10 -> part("UPDATE $K.posts SET owner = ? WHERE blog = ?", word(), id());
      case 11 -> part("UPDATE $K.posts USING TIMESTAMP 1 SET body = ?" + row, word(), id(), n());
      case 12 -> part("DELETE body FROM $K.posts" + row, id(), n());
      case 13, 14 -> part("DELETE FROM $K.posts" + row, id(), n());
      default ->
          random.nextBoolean()
              ? part("DELETE FROM $K.posts WHERE blog = ? AND n > ?", id(), n())
              : part("DELETE FROM $K.posts WHERE blog = ?", id());
    };
  }

  private Part conditional() {
    return switch (random.nextInt(3)) {
      case 0 ->
          part(
              "INSERT INTO $K.posts (blog, n, body) VALUES (?, ?, ?) IF NOT EXISTS",
              id(),
              n(),
              word());
      case 1 -> part("UPDATE $K.items SET body = ? WHERE id = ? IF EXISTS", word(), itemId(id()));
      default -> part("DELETE FROM $K.items WHERE id = ? IF EXISTS", itemId(id()));
    };
  }

  private Part item() {
    return switch (random.nextInt(6)) {
      case 0, 1 -> part("INSERT INTO $K.items (id, body) VALUES (?, ?)", itemId(id()), word());
      case 2 -> part("INSERT INTO $K.items (id, body) VALUES (uuid(), ?)", word());
      // Two values alone, so that a row often returns to what it was.
      case 3 ->
          part(
              "UPDATE $K.items SET body = ? WHERE id = ?",
              random.nextBoolean() ? "on" : "off",
              itemId(id()));
      case 4 ->
          part(
              "UPDATE $K.items SET body = ? WHERE id IN (?, ?)",
              word(),
              itemId(id()),
              itemId(id()));
      default -> part("DELETE FROM $K.items WHERE id = ?", itemId(id()));
    };
  }

  private Part lease() {
    int ttl = random.nextInt(5);
    int id = id() * 3 + random.nextInt(3);
    return switch (random.nextInt(4)) {
      case 0 -> part("INSERT INTO $K.leases (id) VALUES (?) USING TTL ?", id, ttl);
      case 1 -> part("INSERT INTO $K.leases (id, body) VALUES (?, ?) USING TTL ?", id, word(), ttl);
      case 2 -> part("UPDATE $K.leases USING TTL ? SET body = ? WHERE id = ?", ttl, word(), id);
      default ->
          part(
              "UPDATE $K.leases USING TTL ? SET tags = tags + {'" + tag() + "'} WHERE id = ?",
              ttl,
              id);
    };
  }

  private static Part textBatch(Part one, Part other) {
    List<Object> values = new ArrayList<>(one.values());
    values.addAll(other.values());
    return new Part("BEGIN BATCH " + one.cql() + "; " + other.cql() + "; APPLY BATCH", values);
  }

  private Part part(String cql, Object... values) {
    return new Part(cql.replace("$K", keyspace), List.of(values));
  }

  private int id() {
    return serial / WRITES_PER_STEP + random.nextInt(WINDOW);
  }

  private UUID itemId(int id) {
    return new UUID(id, random.nextInt(3));
  }

  private int n() {
    return random.nextInt(ROWS_PER_BLOG);
  }

  private String word() {
    return "w" + serial;
  }

  private String tag() {
    return TAGS.get(random.nextInt(TAGS.size()));
  }
}
