package dev.cqlgate.solrapi.request;

import java.util.List;
import java.util.regex.Pattern;

/** Reads parameters that list names, with commas or whitespace between them. */
public final class NameLists {
  private static final Pattern SEPARATOR = Pattern.compile("[,\\s]+");

  private NameLists() {}

  /** Each name of the lists once, in their order. */
  public static List<String> split(List<String> lists) {
    return lists.stream()
        .flatMap(SEPARATOR::splitAsStream)
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }
}
