package dev.cqlgate.solrapi.documents;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.solrapi.request.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Splits Solr's {@code fl} into its items, which commas or blanks separate. */
public final class FieldListParser {
  private static final String OPENING = "([{";
  private static final String CLOSING = ")]}";

  /**
   * One item, such as {@code name}, {@code na*} or {@code total:sum(a, b)}.
   *
   * @param alias the name that it gets in a document, if it has one of its own
   */
  public record Item(Optional<String> alias, String source) {
    public String label() {
      return alias.orElse(source);
    }
  }

  private final String text;
  private int position;

  private FieldListParser(String text) {
    this.text = text;
  }

  public static List<Item> parse(List<String> lists) {
    List<Item> items = new ArrayList<>();
    for (String list : lists) {
      FieldListParser parser = new FieldListParser(list);
      while (parser.skip(next -> next == ',' || Character.isWhitespace(next))) {
        items.add(parser.item());
      }
    }
    return items;
  }

  private Item item() {
    String first = source();
    if (!skip(Character::isWhitespace) || text.charAt(position) != ':') {
      return new Item(Optional.empty(), first);
    }
    position++;
    skip(Character::isWhitespace);
    return new Item(Optional.of(first), source());
  }

  /** Reads up to a separator that is outside brackets and quotes. */
  private String source() {
    int start = position;
    int depth = 0;
    char quote = 0;
    for (; position < text.length(); position++) {
      char next = text.charAt(position);
      if (quote != 0) {
        position += next == '\\' ? 1 : 0;
        quote = next == quote ? 0 : quote;
      } else if (next == '"' || next == '\'') {
        quote = next;
      } else if (OPENING.indexOf(next) >= 0) {
        depth++;
      } else if (CLOSING.indexOf(next) >= 0) {
        depth--;
      } else if (depth == 0 && (next == ',' || next == ':' || Character.isWhitespace(next))) {
        break;
      }
    }
    if (position == start || depth != 0 || quote != 0) {
      throw Parameters.wrongValue("fl", "a list such as id,title:name,sum(a,b)", text);
    }
    return text.substring(start, position);
  }

  /** Says whether any text is left after what it skipped. */
  private boolean skip(IntPredicate skipped) {
    while (position < text.length() && skipped.test(text.charAt(position))) {
      position++;
    }
    return position < text.length();
  }
}
