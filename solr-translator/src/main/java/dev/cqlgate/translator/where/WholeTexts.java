package dev.cqlgate.translator.where;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.translator.pattern.CaseVariants;
import dev.cqlgate.translator.pattern.FieldRegex;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** LIKE, textPrefix and textRegex: patterns for the whole value of a text. */
final class WholeTexts {
  private static final Set<FieldKind> TEXT_KINDS =
      Set.of(FieldKind.WORDS, FieldKind.STRING, FieldKind.LOWER_CASE_STRING);
  private static final Pattern UNESCAPED_PERCENT = Pattern.compile("(?<!\\\\)%");

  /** The index holds this much of the start of any text. */
  private static final int LONGEST_PREFIX = 4_000;

  private final IndexField field;
  private final SolrField whole;
  private final IndexedValues values;
  private final boolean lowerCased;

  WholeTexts(IndexField field, String purpose, Function<SolrField, IndexedValues> values) {
    if (!TEXT_KINDS.contains(field.kind())) {
      throw new InvalidSearchException(
          "%s works on text, and %s is not indexed as text"
              .formatted(purpose, InvalidSearchException.quote(field.name())));
    }
    this.field = field;
    this.whole = Fields.require(field, FieldRole.EXACT, purpose);
    this.values = values.apply(whole);
    this.lowerCased = field.kind() == FieldKind.LOWER_CASE_STRING;
  }

  /** A percent sign stands for any text, unless a backslash is before it. */
  Condition like(String pattern) {
    List<String> texts =
        Stream.of(UNESCAPED_PERCENT.split(pattern, -1))
            .map(part -> part.replace("\\%", "%"))
            .toList();
    return matching(new Wildcard(texts, "*".repeat(texts.size() - 1)));
  }

  Condition prefix(String start) {
    return matching(Wildcard.prefix(start));
  }

  Condition regex(String written) {
    FieldRegex regex =
        new FieldRegex(
            Regexes.parse(written),
            field.analysis().filter(any -> lowerCased),
            new PatternBudget());
    return values.anyText(
        inFields(regex.asLucene(), Regexes.matchesAnywhere(written)), regex::matches);
  }

  private Condition matching(Wildcard pattern) {

    List<Wildcard> variants = lowerCased ? CaseVariants.of(pattern) : List.of(pattern);
    return values.anyText(
        Lucene.anyOf(variants.stream().map(this::query).toList()),
        text -> variants.stream().anyMatch(variant -> matches(variant.texts(), text)));
  }

  private String query(Wildcard pattern) {
    List<String> texts = pattern.texts();
    if (texts.size() == 1) {
      return Lucene.term(whole.name(), whole.term(texts.get(0)).orElseThrow());
    }
    if (pattern.isPrefix()
        && PatternBudget.isTooLong(pattern)
        && texts.get(0).length() <= LONGEST_PREFIX) {
      // A range needs no automaton.
      return Lucene.range(
          whole.name(),
          texts.get(0),
          true,
          texts.get(0) + Character.toString(Character.MAX_CODE_POINT),
          true);
    }
    new PatternBudget().addWildcard(pattern);
    return inFields(
        pattern.escaped(), texts.get(0).isEmpty() && texts.get(texts.size() - 1).isEmpty());
  }

  /** A pattern that may match anywhere must look into the middle of very long texts too. */
  private String inFields(String pattern, boolean anywhere) {
    Stream<SolrField> middles = field.as(FieldRole.LONG_PARTS).filter(any -> anywhere).stream();
    return Lucene.anyOf(
        Stream.concat(Stream.of(whole), middles)
            .map(place -> Lucene.escape(place.name()) + ":" + pattern)
            .toList());
  }

  /** Whether the text is these parts with anything between them. */
  private static boolean matches(List<String> parts, String text) {
    if (parts.size() == 1) {
      return text.equals(parts.get(0));
    }
    int position = parts.get(0).length();
    for (String part : parts.subList(1, parts.size() - 1)) {
      int found = text.indexOf(part, position);
      if (found < 0) {
        return false;
      }
      position = found + part.length();
    }
    String last = parts.get(parts.size() - 1);
    return text.startsWith(parts.get(0))
        && text.endsWith(last)
        && position <= text.length() - last.length();
  }
}
