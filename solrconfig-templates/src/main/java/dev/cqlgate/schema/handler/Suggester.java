package dev.cqlgate.schema.handler;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One dictionary of suggestions. It is answered from the live index, and not by Solr's suggesters:
 * those are built anew from all rows on each replica, which takes seconds after every write, and
 * they keep the words of deleted rows.
 *
 * @param fields the user's names of all fields that it can reveal
 */
public record Suggester(Lookup lookup, Source source, List<String> fields) {

  /** Where suggestions come from: Solr's {@code dictionaryImpl} with its options. */
  public sealed interface Source {}

  /**
   * The terms of a field, each weighed by its number of rows.
   *
   * @param threshold the least share of all rows that must have a term
   */
  public record Terms(String field, float threshold) implements Source {}

  /**
   * The whole values of a field.
   *
   * @param keyField the Solr field with the {@link Lookup#keys} of the values
   * @param valueField the Solr field that stores the values
   * @param weight a Solr function
   * @param payloadField the Solr field that stores the payload
   * @param contextField the user's name of the field that {@code suggest.cfq} searches
   * @param hiddenKeys whether the key field exists for suggesters alone
   * @param hiddenTexts those of the storing fields that do, by the user's names of their fields
   */
  public record Values(
      String keyField,
      String valueField,
      Optional<String> weight,
      Optional<String> payloadField,
      Optional<String> contextField,
      boolean hiddenKeys,
      Map<String, String> hiddenTexts)
      implements Source {}

  /** The lines of an uploaded file. */
  public record Lines(List<Line> lines) implements Source {}

  /** One line of a file, with its {@link Lookup#keys}. */
  public record Line(String value, long weight, String payload, List<String> keys) {}
}
