package dev.cqlgate.schema;

import dev.cqlgate.types.DocumentFields;
import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The Solr names of users' fields, and of the hidden fields that hold other forms of their values.
 * The names are a stored format.
 */
public final class FieldNames {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z_][A-Za-z0-9_.]*");

  /** Names with a special meaning to Solr's query parsers or its indexer. */
  private static final Set<String> RESERVED =
      Set.of("_query_", "_val_", "_nest_path_", "_nest_parent_", "_route_", "_childDocuments_");

  /** A field may have these names, but a sort or a field list takes them for something else. */
  private static final Set<String> AMBIGUOUS = Set.of("score", "_docid_", "true", "false");

  private static final char ESCAPE = 'Z';

  private FieldNames() {}

  /** Whether a Solr field of this name would clash with Solr's own or the gateway's. */
  public static boolean isReserved(String name) {
    return DocumentFields.isInternal(name) || RESERVED.contains(name);
  }

  /** Whether every part of Solr's syntax reads the name as a field, with no escapes. */
  public static boolean isPlain(String name) {
    return PLAIN.matcher(name).matches() && !AMBIGUOUS.contains(name);
  }

  /** The name of a hidden field that serves a user's field. It is always plain. */
  public static String hidden(String purpose, String name) {
    return DocumentFields.PREFIX + purpose + "_" + escape(name);
  }

  /** The pattern of a hidden dynamic field. Its star stands for an escaped field name. */
  public static String hiddenPattern(String purpose, String pattern) {
    return hidden(purpose, pattern) + ESCAPE + ESCAPE + "*";
  }

  /** The name of the field that has all the values of a map, whatever their keys. */
  public static String ofMapValues(String map) {
    return "values(" + map + ")";
  }

  /** Whether a name matches a pattern with a star at one end, or equals a name without one. */
  public static boolean matches(String pattern, String name) {
    if (pattern.endsWith("*")) {
      return name.startsWith(pattern.substring(0, pattern.length() - 1));
    }
    return pattern.startsWith("*") ? name.endsWith(pattern.substring(1)) : name.equals(pattern);
  }

  /** Whether some name matches both, each of which is a name or a pattern. */
  public static boolean overlap(String first, String second) {
    boolean starsAtOppositeEnds =
        (first.startsWith("*") && second.endsWith("*"))
            || (first.endsWith("*") && second.startsWith("*"));
    return starsAtOppositeEnds || matches(first, second) || matches(second, first);
  }

  static String escape(String name) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char next = name.charAt(i);
      if (next != ESCAPE && next < 128 && (Character.isLetterOrDigit(next) || next == '_')) {
        escaped.append(next);
      } else {
        escaped.append(ESCAPE).append(HexFormat.of().toHexDigits(next));
      }
    }
    return escaped.toString();
  }
}
