package dev.cqlgate.translator;

import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Generates queries in Solr's standard syntax, each with a predicate that states its meaning. */
final class RandomQueries {
  /** The text of a query, and the rows that it must match. */
  record Sample(String text, Predicate<Dish> matches) {}

  private final Random random;

  RandomQueries(Random random) {
    this.random = random;
  }

  /** A whole query, which may be purely negative. */
  Sample query() {
    Sample clause = clause(3);
    return random.nextInt(6) > 0
        ? clause
        : new Sample(oneOf("-", "NOT ", "!") + clause.text, clause.matches.negate());
  }

  /** One clause that means the same under either default operator. */
  Sample clause(int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      return leaf();
    }
    Sample left = clause(depth - 1);
    Sample right = clause(depth - 1);
    Sample joined =
        switch (random.nextInt(3)) {
          case 0 ->
              new Sample(
                  oneOf("%s AND %s", "%s && %s", "+%s +%s"), left.matches.and(right.matches));
          case 1 ->
              new Sample(
                  oneOf("%s OR %s", "%s || %s", "%s /* or */ OR\t%s"),
                  left.matches.or(right.matches));
          default ->
              new Sample(
                  oneOf("%s AND NOT %s", "+%s -%s", "%s && !%s"),
                  left.matches.and(right.matches.negate()));
        };
    return new Sample(
        "(" + joined.text.formatted(left.text, right.text) + ")" + oneOf("", "", "^2"),
        joined.matches);
  }

  private Sample leaf() {
    String city = Dish.pick(Dish.CITIES, random);
    String start = city.substring(0, 1 + random.nextInt(city.length()));
    String word = Dish.pick(Dish.WORDS, random);
    String other = Dish.pick(Dish.WORDS, random);
    int price = random.nextInt(10);
    LocalDate day = randomDay();
    return switch (random.nextInt(14)) {
      case 0 ->
          new Sample(
              "city:" + oneOf(quoted(city), escaped(city), inUnicode(city)),
              dish -> dish.city().equals(city));
      case 1 -> new Sample("city:" + escaped(start) + "*", dish -> dish.city().startsWith(start));
      case 2 ->
          range("city", Dish::city, city, Dish.pick(Dish.CITIES, random), RandomQueries::quoted);
      case 3 -> new Sample("price:" + oneOf("", "00") + price, dish -> dish.price() == price);
      case 4 -> {
        Sample range = range("price", Dish::price, price, random.nextInt(10), String::valueOf);
        yield new Sample(range.text, range.matches.and(dish -> dish.price() >= 0));
      }
      case 5 -> new Sample("price:*", dish -> dish.price() >= 0);
      case 6 -> new Sample("day:" + day, dish -> dish.day().equals(day));
      case 7 -> range("day", Dish::day, day, randomDay(), String::valueOf);
      case 8 ->
          new Sample(
              "title:" + oneOf(word, word.toUpperCase(Locale.ROOT)),
              dish -> dish.title().contains(word));
      case 9 ->
          new Sample(
              "title:\"" + word + " " + other + "\"",
              dish -> Collections.indexOfSubList(dish.title(), List.of(word, other)) >= 0);
      case 10 -> anyWord(word.substring(0, 2) + "*", word.substring(0, 2) + ".*");
      case 11 ->
          anyWord(
              oneOf("?" + word.substring(1, 3) + "*", "/." + word.substring(1, 3) + "[a-z]*/"),
              "." + word.substring(1, 3) + ".*");
      case 12 ->
          new Sample(
              "title:(+" + word + " -" + other + ")",
              dish -> dish.title().contains(word) && !dish.title().contains(other));
      default -> new Sample("recipe:" + word, dish -> dish.recipe().equals(word));
    };
  }

  private static Sample anyWord(String pattern, String javaRegex) {
    return new Sample(
        "title:" + pattern,
        dish -> dish.title().stream().anyMatch(word -> word.matches(javaRegex)));
  }

  /** A range whose ends are each inclusive, exclusive or open. */
  private <T extends Comparable<? super T>> Sample range(
      String field, Function<Dish, T> value, T low, T high, Function<T, String> written) {
    boolean withLow = random.nextBoolean();
    boolean withHigh = random.nextBoolean();
    boolean openLow = random.nextInt(3) == 0;
    boolean openHigh = random.nextInt(3) == 0;
    String text =
        field
            + (withLow ? ":[" : ":{")
            + (openLow ? "*" : written.apply(low))
            + " TO "
            + (openHigh ? "*" : written.apply(high))
            + (withHigh ? "]" : "}");
    return new Sample(
        text,
        dish ->
            (openLow || isBefore(low, value.apply(dish), withLow))
                && (openHigh || isBefore(value.apply(dish), high, withHigh)));
  }

  private static <T extends Comparable<? super T>> boolean isBefore(
      T first, T second, boolean orEqual) {
    int order = first.compareTo(second);
    return order < 0 || (orEqual && order == 0);
  }

  private LocalDate randomDay() {
    return Dish.FIRST_DAY.plusDays(random.nextInt(10));
  }

  private String oneOf(String... choices) {
    return Dish.pick(List.of(choices), random);
  }

  static String quoted(String value) {
    return '"' + value.replaceAll("[\\\\\"]", "\\\\$0") + '"';
  }

  private static String escaped(String value) {
    return value.replaceAll("[^a-z0-9]", "\\\\$0");
  }

  private static String inUnicode(String value) {
    return value
        .chars()
        .mapToObj(code -> "\\" + "u%04x".formatted(code))
        .collect(Collectors.joining());
  }
}
