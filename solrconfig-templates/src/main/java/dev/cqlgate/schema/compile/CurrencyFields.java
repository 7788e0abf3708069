package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.types.DocumentFields;
import java.util.List;

/**
 * The fields in which Solr keeps amounts and currency codes. They have the names and the layout of
 * those that Solr 9's CurrencyField makes by itself, because existing collections have documents in
 * that layout.
 */
final class CurrencyFields {
  static final String CLASS = "solr.CurrencyFieldType";

  private static final String AMOUNT = "_amount_raw";
  private static final String CODE = "_currency";
  private static final String AMOUNT_TYPE = DocumentFields.PREFIX + "amount";

  static final Element TYPE =
      Element.named("fieldType")
          .with("class", CLASS)
          .with("amountLongSuffix", AMOUNT)
          .with("codeStrSuffix", CODE);

  /** The declarations that a schema with such a type also needs. */
  static final List<Element> DECLARATIONS =
      List.of(
          Element.named("fieldType")
              .with("name", AMOUNT_TYPE)
              .with("class", "solr.TrieLongField")
              .with("precisionStep", 0),
          part(AMOUNT, AMOUNT_TYPE),
          part(CODE, SolrSchema.STRING_TYPE));

  private CurrencyFields() {}

  private static Element part(String suffix, String type) {
    return Element.named("dynamicField")
        .with("name", "*___" + suffix)
        .with("type", type)
        .with("stored", false)
        .with("omitTermFreqAndPositions", false)
        .with("uninvertible", true);
  }
}
