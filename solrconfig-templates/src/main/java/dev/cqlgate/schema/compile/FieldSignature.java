package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.xml.Element;
import java.util.List;

/**
 * Describes what one Solr field writes to a Lucene index, so that two schemas can be compared.
 *
 * @param subject what users call it, as in "field age"
 * @param structure where this differs, Lucene refuses or misreads the field
 * @param content where this differs, documents of the earlier schema are out of date
 */
record FieldSignature(String subject, List<Object> structure, List<Object> content) {

  boolean servesSuggester() {
    return subject.startsWith(SuggesterCompiler.SUBJECT);
  }

  static FieldSignature of(String subject, Element field, Element type, String values) {
    Element layout =
        field
            .without("name")
            .without("type")
            .without("stored")
            .without("sortMissingFirst")
            .without("sortMissingLast");
    boolean isText = type.has("class", "solr.TextField");
    return new FieldSignature(
        subject,
        List.of(
            // multiValued changes the layout of doc values, and of nothing else.
            field.has("docValues", "true")
                ? layout.attributes()
                : layout.without("multiValued").attributes(),
            isText ? "text" : type.without("name")),
        List.of(
            values,
            field.has("stored", "true"),
            type.attribute("positionIncrementGap"),
            AnalyzerTranslator.forIndexing(type)));
  }
}
