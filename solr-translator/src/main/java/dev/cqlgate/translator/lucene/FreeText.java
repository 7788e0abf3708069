package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.DocumentFields;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks the text of dismax and edismax for what is not the user's to search. It errs toward seeing
 * a field where there may be none.
 */
final class FreeText {
  private static final Pattern ESCAPE_OR_BLANK =
      Pattern.compile("\\\\u(\\p{XDigit}{4})|\\\\|[\\s\u3000]");
  private static final List<String> INTERNAL_NAMES =
      List.of(DocumentFields.PREFIX, "_version_", "_root_", "_query_", "_val_");

  private FreeText() {}

  static String checked(String text, Fields fields) {
    String bare = bare(text);
    if (bare.contains("{!join")) {
      throw QueryParser.joinRefused();
    }
    if (bare.indexOf(':') < 0) {
      return text;
    }
    for (String name : INTERNAL_NAMES) {
      if (bare.contains(name)) {
        throw new InvalidSearchException(
            "undefined field: this query parser can search no field named with " + name);
      }
    }
    for (IndexField field : fields.schema().fields()) {
      String name = bare(field.name());
      boolean named =
          field.dynamic()
              ? bare.contains(name.replace("*", ""))
              : bare.contains(name + ":") || bare.contains(name + "/*");
      if (named) {
        fields.use(field);
      }
    }
    return text;
  }

  /** The text without the escapes and blanks behind which a name could hide. */
  private static String bare(String text) {
    return ESCAPE_OR_BLANK.matcher(text).replaceAll(FreeText::decode);
  }

  private static String decode(MatchResult match) {
    String code = match.group(1);
    return code == null
        ? ""
        : Matcher.quoteReplacement(bare(Character.toString(Integer.parseInt(code, 16))));
  }
}
