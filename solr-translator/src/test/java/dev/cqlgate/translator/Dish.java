package dev.cqlgate.translator;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.codec.registry.CodecRegistry;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A row of {@link Dishes#TABLE}. A negative price stands for null. */
record Dish(int n, String city, List<String> title, int price, LocalDate day, String recipe) {
  /** Values that would be syntax if they were escaped wrongly. */
  static final List<String> CITIES =
      List.of(
          "porto",
          "Porto",
          "port",
          "san jose",
          "AND",
          "or",
          "TO",
          "a:b",
          "a\\",
          "a\"b",
          "a\\\" TO *]",
          "*",
          "a*",
          "a?",
          "-1",
          "(x)",
          "{!func}1",
          "/a/",
          "/*",
          "a && b",
          "a^2~",
          "$q");

  static final List<String> WORDS = List.of("soup", "sour", "stew", "green", "bean", "beet");
  static final LocalDate FIRST_DAY = LocalDate.of(1969, 12, 28);

  static Dish random(int n, Random random) {
    return new Dish(
        n,
        pick(CITIES, random),
        List.of(pick(WORDS, random), pick(WORDS, random), pick(WORDS, random)),
        random.nextInt(11) - 1,
        FIRST_DAY.plusDays(random.nextInt(10)),
        pick(WORDS, random));
  }

  static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  RowKey key() {
    return RowKey.of(List.of(cell("city"), cell("stall")), List.of(cell("n")));
  }

  @Nullable ByteBuffer cell(String column) {
    Object value =
        switch (column) {
          case "city" -> city;
          case "stall" -> 1;
          case "n" -> n;
          case "title" -> String.join(" ", title);
          case "price" -> price < 0 ? null : price;
          case "day" -> day;
          case "recipe" -> recipe;
          default -> null;
        };
    return value == null
        ? null
        : CodecRegistry.DEFAULT.codecFor(value).encode(value, ProtocolVersion.V4);
  }
}
