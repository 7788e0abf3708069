package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.schema.xml.WordFolding;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.SolrType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/** Rewrites one {@code <fieldType>} to use only a class and attributes that Solr 9 has. */
final class TypeTranslator {
  private static final double FIRST_VERSION_WITHOUT_AUTOMATIC_PHRASES = 1.4;

  /** Keeps a phrase from running from one element of a collection into the next. */
  private static final int ELEMENT_GAP = 100;

  private static final List<String> WHOLE_NUMBERS =
      List.of("dimension", "maxLevels", "positionIncrementGap", "precisionStep");

  private final Element type;
  private final String name;
  private final SolrType solrType;
  private final DeclaredSchema schema;
  private final SideFiles files;
  private final CompileReport report;
  private final Consumer<String> changes;
  private final List<String> understood =
      new ArrayList<>(List.of("class", "name", "positionIncrementGap"));

  TypeTranslator(Element type, DeclaredSchema schema, SideFiles files, CompileReport report) {
    this.type = type;
    this.name = DeclaredSchema.nameOf(type);
    this.solrType = ClassNames.solrType(type);
    this.schema = schema;
    this.files = files;
    this.report = report;
    this.changes = clause -> report.warn("Field type " + name + ": " + clause + ".");
  }

  Element translate() {
    Element translated = ofKind().with("name", name);
    TypeAttributeCheck.check(translated);
    reportClass(translated.attribute("class").orElseThrow());
    understood.addAll(FieldPlanner.PROPERTIES);
    for (String attribute : type.attributes().keySet()) {
      if (understood.stream().noneMatch(attribute::equalsIgnoreCase)) {
        changes.accept("dropped the attribute " + attribute);
      }
    }
    for (Element child : type.children()) {
      if (solrType.kind() != FieldKind.WORDS || !(child.is("analyzer") || child.is("similarity"))) {
        changes.accept("dropped <" + child.name() + ">, which " + solrType + " does not take");
      }
    }
    return translated;
  }

  private Element ofKind() {
    return switch (solrType.kind()) {
      case WORDS -> words();
      case LOWER_CASE_STRING ->
          ofClass("TextField")
              .plus(
                  Element.named("analyzer")
                      .plus(AnalysisFactories.step("KeywordTokenizer"))
                      .plus(AnalysisFactories.step("LowerCaseFilter")));
      case STRING, TIME, UUID, INET, VARINT, DECIMAL, BLOB, TUPLE -> ofClass("StrField");
      case INT -> number("Int");
      case LONG -> number("Long");
      case FLOAT -> number("Float");
      case DOUBLE -> number("Double");
      case TIMESTAMP, DATE -> number("Date");
      case BOOLEAN -> ofClass("BoolField");
      case LAT_LON -> {
        understood.addAll(List.of("subFieldSuffix", "subFieldType"));
        yield keep(type, ofClass("LatLonPointSpatialField"), List.of("distanceUnits"));
      }
      case SHAPE -> shape();
      case RANDOM -> ofClass("RandomSortField");
      case OTHER -> other();
    };
  }

  private Element words() {
    Element words = ofClass("TextField").with("positionIncrementGap", ELEMENT_GAP);
    if (schema.version() < FIRST_VERSION_WITHOUT_AUTOMATIC_PHRASES
        && type.attribute("autoGeneratePhraseQueries").isEmpty()) {
      changes.accept(
          "autoGeneratePhraseQueries is on, as it was in a schema of version " + schema.version());
      words = words.with("autoGeneratePhraseQueries", true);
    }
    List<String> attributes =
        List.of(
            "positionIncrementGap",
            "autoGeneratePhraseQueries",
            "enableGraphQueries",
            "synonymQueryStyle");
    Optional<Element> similarity =
        type.child("similarity")
            .or(schema::similarity)
            .flatMap(own -> Similarities.translate(own, changes));
    boolean folded =
        type.attribute(WordFolding.ATTRIBUTE)
            .map(own -> OptionValues.flag(WordFolding.ATTRIBUTE, own))
            .orElse(false);
    List<Element> analyzers =
        new AnalyzerTranslator(
                new ArgumentTranslator(files, schema.predatesArgumentChecks(), changes), changes)
            .translate(folded ? WordFolding.applyTo(type) : type);
    Element kept = keep(type, words, attributes).plus(analyzers).plus(similarity.stream().toList());
    // Solr can set the gap only on a chain of factories, not on an analyzer class.
    boolean ofClass = analyzers.stream().anyMatch(own -> own.attribute("class").isPresent());
    return ofClass ? kept.without("positionIncrementGap") : kept;
  }

  /** A numeric type. Trie types are kept, because point fields cannot list empty facet buckets. */
  private Element number(String kind) {
    understood.add("type");
    return solrType.name().endsWith("PointField")
        ? ofClass(solrType.name())
        : keep(type, ofClass("Trie" + kind + "Field"), List.of("precisionStep"));
  }

  private Element shape() {
    understood.addAll(List.of("units", "numberType", "booleanType"));
    // A prefix tree supports every query that Solr 4's other two spatial strategies did.
    String className =
        solrType.name().startsWith("Spatial")
            ? "SpatialRecursivePrefixTreeFieldType"
            : solrType.name();
    Element modern = SpatialAttributes.modernize(type, changes);
    Element shape = keep(modern, ofClass(className), SpatialAttributes.KEPT);
    return solrType.name().equals("BBoxField")
        ? shape.with("numberType", SolrSchema.DOUBLE_TYPE).with("booleanType", SolrSchema.FLAG_TYPE)
        : shape;
  }

  private Element other() {
    Element same = ofClass(solrType.name());
    return switch (solrType.name()) {
      case "PointType" -> {
        understood.addAll(List.of("subFieldSuffix", "subFieldType"));
        yield keep(type, same, List.of("dimension")).with("subFieldType", SolrSchema.DOUBLE_TYPE);
      }
      case "EnumField", "EnumFieldType" ->
          ofClass("EnumFieldType")
              .with("enumName", required("enumName"))
              .with("enumsConfig", files.xml(required("enumsConfig")));
      case "CurrencyField" -> currency();
      case "CollationField" -> collation(same);
      case "ICUCollationField" -> icuCollation();
      default -> same;
    };
  }

  private Element currency() {
    understood.addAll(List.of("providerClass", "precisionStep"));
    if (type.attribute("providerClass")
        .filter(own -> !own.endsWith(".FileExchangeRateProvider"))
        .isPresent()) {
      throw new UnsupportedTypeException(
          "its providerClass would fetch rates from elsewhere. Put them in a currencyConfig file");
    }
    return keep(type, CurrencyFields.TYPE, List.of("defaultCurrency"))
        .with("currencyConfig", files.xml(required("currencyConfig")));
  }

  private Element collation(Element same) {
    Element collation =
        keep(type, same, List.of("language", "country", "variant", "strength", "decomposition"));
    return type.attribute("custom").isEmpty()
        ? collation
        : collation.with("custom", files.text(required("custom")));
  }

  /**
   * Replaces ICU collation with the JDK's, which needs no Solr module. The JDK has no quaternary
   * strength, so that becomes tertiary.
   */
  private Element icuCollation() {
    understood.addAll(List.of("locale", "strength"));
    if (type.attribute("custom").isPresent()) {
      throw new UnsupportedTypeException(
          "its custom rules are ICU's. Use solr.CollationField, with rules in the JDK's form");
    }
    String[] locale = type.attribute("locale").orElse("").split("[-_@]", -1);
    return ofClass("CollationField")
        .with("language", locale[0])
        .with(
            "strength",
            type.attribute("strength").orElse("tertiary").replace("quaternary", "tertiary"));
  }

  private void reportClass(String newClass) {
    boolean same = newClass.equals("solr." + solrType.name());
    String sentence = "Field type %s: %s became %s.".formatted(name, solrType, newClass);
    if (solrType.name().equals("ExternalFileField")) {
      changes.accept("ExternalFileField reads no file here, and is indexed as a string");
    } else if (!same && isGenerated()) {
      report.note(
          solrType.kind() == FieldKind.TUPLE
              ? "Field type " + name + ": each tuple becomes a child document."
              : sentence);
    } else if (!same) {
      report.warn(sentence);
    }
  }

  /** Whether a schema that the gateway writes can have this class. */
  private boolean isGenerated() {
    return solrType.isOfDse()
        || name.equals(solrType.name())
        || List.of(FieldKind.UUID, FieldKind.BLOB).contains(solrType.kind());
  }

  private String required(String attribute) {
    understood.add(attribute);
    return type.attribute(attribute)
        .orElseThrow(() -> new SchemaException(solrType + " needs the attribute " + attribute));
  }

  private Element keep(Element from, Element to, List<String> attributes) {
    understood.addAll(attributes);
    Element kept = to;
    for (String attribute : attributes) {
      if (from.attributes().containsKey(attribute)) {
        String value = from.attribute(attribute).orElse("");
        kept =
            kept.with(
                attribute,
                WHOLE_NUMBERS.contains(attribute)
                    ? OptionValues.number(attribute, value, 0, Integer.MAX_VALUE)
                    : value);
      }
    }
    return kept;
  }

  private static Element ofClass(String simpleName) {
    return Element.named("fieldType").with("class", "solr." + simpleName);
  }
}
