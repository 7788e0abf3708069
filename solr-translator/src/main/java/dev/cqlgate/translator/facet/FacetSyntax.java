package dev.cqlgate.translator.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.json.JsonMembers;
import dev.cqlgate.translator.request.InvalidSearchException;

/** The ways in which users write classic facets. Errors name an option as they wrote it. */
public enum FacetSyntax {
  /** The object {@code "facet"} of a {@code solr_query}. */
  CQL,
  /** The parameters of a request over HTTP. */
  HTTP;

  /** An option's name in a message. */
  String name(String option) {
    return this == CQL ? '"' + option + '"' : parameter(option);
  }

  InvalidSearchException wrongValue(String option, String expected, String value) {
    return this == CQL
        ? JsonMembers.wrongValue(option, expected, value)
        : new InvalidSearchException(
            "The parameter %s must be %s, not %s"
                .formatted(quote(parameter(option)), expected, quote(value)));
  }

  int integer(String option, String value, int min) {
    return JsonMembers.parseInteger(value, min, expected -> wrongValue(option, expected, value));
  }

  /** Refuses a facet whose result was cut off at the most buckets. */
  public void checkBuckets(String label, int buckets) {
    BucketLimits.check(
        label, buckets, "Read it in parts, with " + name("limit") + " and " + name("offset"));
  }

  private static String parameter(String option) {
    return FacetOptions.PREFIX + FacetOptions.withoutPrefix(option);
  }
}
