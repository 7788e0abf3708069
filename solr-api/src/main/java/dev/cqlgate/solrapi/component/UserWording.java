package dev.cqlgate.solrapi.component;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.types.DocumentFields;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts Solr's descriptions of a search's queries into the user's field names. */
public final class UserWording {
  /** Stands for a query that exists only in the gateway's own fields. */
  public static final String INTERNAL = "a condition on keys, tuples or joined rows";

  private static final Pattern HIDDEN_NAME = Pattern.compile(DocumentFields.PREFIX + "\\w+");

  private static final Pattern REFERENCE = Pattern.compile("\\$r\\d+");

  private final Map<String, String> names = new HashMap<>();

  public UserWording(FieldResolver fields) {
    for (IndexField field : fields.usedSince(0)) {
      field.roles().values().forEach(hidden -> names.put(hidden.name(), field.name()));
    }
  }

  /** Empty if the text has a field that is not the user's, and so perhaps Solr's ids too. */
  public Optional<String> of(String text) {
    if (!HIDDEN_NAME.matcher(text).results().map(MatchResult::group).allMatch(names::containsKey)) {
      return Optional.empty();
    }
    return Optional.of(renamed(text));
  }

  /** An error of Solr's, with dots for what is not the user's. */
  String ofError(String message) {
    return REFERENCE.matcher(renamed(message)).replaceAll("...");
  }

  private String renamed(String text) {
    return HIDDEN_NAME
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(names.getOrDefault(found.group(), "...")));
  }
}
