package dev.cqlgate.schema.compile;

import static dev.cqlgate.schema.FieldRole.EXACT;
import static dev.cqlgate.schema.FieldRole.FACET;
import static dev.cqlgate.schema.FieldRole.LONG_PARTS;
import static dev.cqlgate.schema.FieldRole.LUCENE;
import static dev.cqlgate.schema.FieldRole.RANGE;
import static dev.cqlgate.schema.FieldRole.SORT;
import static dev.cqlgate.schema.FieldRole.WORDS;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.WordFolding;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.ValueEncoding;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Chooses the Solr fields that serve one of the user's fields, and what each is used for. */
final class FieldPlanner {
  private static final List<String> SORT_PROPERTIES =
      List.of("sortMissingFirst", "sortMissingLast");
  private static final List<String> TEXT_PROPERTIES =
      List.of("omitNorms", "omitPositions", "omitTermFreqAndPositions");

  /** The properties that a field can set itself or inherit from its type. */
  static final List<String> PROPERTIES =
      Stream.of(
              List.of(
                  "docValues", "indexed", "multiValued", "stored", "words", WordFolding.ATTRIBUTE),
              SORT_PROPERTIES,
              TEXT_PROPERTIES)
          .flatMap(List::stream)
          .toList();

  private static final Element STRING = SolrSchema.builtIn(SolrSchema.STRING_TYPE);

  private final BoundField field;
  private final DeclaredField declared;
  private final Element type;
  private final SolrSchema solr;
  private final SideFiles files;
  private final CompileReport report;
  private final boolean indexed;
  private final boolean docValues;
  private final Map<FieldRole, SolrField> roles = new EnumMap<>(FieldRole.class);
  private Optional<TextAnalysis> analysis = Optional.empty();

  /**
   * Creates a planner.
   *
   * @param type the field's type, already translated
   * @param solr gets the Solr fields
   */
  FieldPlanner(
      BoundField field, Element type, SolrSchema solr, SideFiles files, CompileReport report) {
    this.files = files;
    this.field = field;
    this.declared = field.declared();
    this.type = type;
    this.solr = solr;
    this.report = report;
    this.indexed = declared.isIndexed();
    // Without doc values Solr would rebuild a copy of the field on its heap after each commit.
    this.docValues =
        declared.flag("docValues").orElse(indexed && declared.kind() != FieldKind.BLOB);
  }

  IndexField plan() {
    reportDroppedAttributes();
    if (indexed || docValues || declared.kind() == FieldKind.RANDOM) {
      addSolrFields();
      if (field.hasCustomType()) {
        addCellOrder();
      }
    }
    if (field.multiValued()) {
      roles.remove(SORT);
    }
    return new IndexField(
        field.name(),
        declared.kind(),
        declared.isDynamic(),
        indexed,
        declared.isStored(),
        field.multiValued(),
        field.origin().map(ValuePath::name),
        field.columns(),
        roles,
        analysis,
        field.parsedAs());
  }

  private void addSolrFields() {
    switch (declared.kind()) {
      case WORDS -> words();
      case STRING -> string();
      case LOWER_CASE_STRING -> {
        add(mainField(false), type, ValueEncoding.LOWER_CASE_TERM, LUCENE);
        analyzeBy(type, true);
        add(
            hiddenField("x", indexed, docValues),
            STRING,
            ValueEncoding.LOWER_CASE_TERM,
            EXACT,
            RANGE,
            SORT,
            FACET);
        addParts(ValueEncoding.LOWER_CASE_PARTS);
      }
      case INT, LONG, FLOAT, DOUBLE, BOOLEAN, TIMESTAMP -> addInEveryRole(ValueEncoding.NATIVE);
      case DATE -> addInEveryRole(ValueEncoding.DATE_TIME);
      case TIME, BLOB -> addInEveryRole(ValueEncoding.TERM);
      case UUID -> {
        add(mainField(docValues), type, ValueEncoding.TERM, LUCENE, EXACT, FACET);
        add(hiddenField("o", !docValues, docValues), STRING, ValueEncoding.CELL_ORDER, RANGE, SORT);
      }
      case INET -> addWithBothNotations(ValueEncoding.CELL_ORDER);
      case VARINT, DECIMAL -> addWithBothNotations(ValueEncoding.NUMBER_ORDER);
      case LAT_LON -> add(mainField(true), type, ValueEncoding.NATIVE, LUCENE);
      case SHAPE -> add(mainField(false).without("docValues"), type, ValueEncoding.NATIVE, LUCENE);
      case RANDOM -> add(mainField(false).with("indexed", true), type, ValueEncoding.TERM, SORT);
      case OTHER -> other();
      case TUPLE -> {}
    }
  }

  /**
   * Adds the fields of analyzed text. With docValues="true", a hidden copy of the whole value
   * serves comparisons, sorting and facets. Without the attribute, facets count words as they did
   * on DSE, and a single-valued column still gets the copy for comparisons and sorting.
   */
  private void words() {
    Optional<Boolean> asked =
        declared
            .flag("docValues")
            .or(
                () ->
                    Optional.of(true)
                        .filter(any -> declared.solrType().name().equals("SortableTextField")));
    if (indexed) {
      addWords(mainField(false), type, LUCENE, WORDS, FACET);
    }
    if (asked.orElse(field.origin().isPresent() && !field.multiValued())) {
      SolrField whole =
          add(hiddenField("x", indexed, true), STRING, ValueEncoding.TERM, EXACT, RANGE, SORT);
      addParts(ValueEncoding.PARTS);
      if (asked.isPresent()) {
        roles.put(FACET, whole);
        report.note(
            "Field "
                + field.name()
                + ": docValues on text became a hidden copy of the whole value.");
      }
    }
    if (indexed && AnalyzerTranslator.keepsValuesWhole(type)) {
      roles.put(SORT, roles.get(LUCENE));
    }
  }

  private void string() {
    addInEveryRole(ValueEncoding.TERM);
    addParts(ValueEncoding.PARTS);
    if (indexed && declared.flag("words").orElse(false)) {
      boolean folded = declared.flag(WordFolding.ATTRIBUTE).orElse(false);
      addWords(
          hiddenField("w", true, false),
          folded ? SolrSchema.foldedWords() : SolrSchema.builtIn(SolrSchema.WORDS_TYPE),
          WORDS);
    }
  }

  private void addInEveryRole(ValueEncoding encoding) {
    add(mainField(docValues), type, encoding, LUCENE, EXACT, RANGE, SORT, FACET);
  }

  /**
   * Adds the fields of a value with two notations. Queries match both, and facets show only one.
   */
  private void addWithBothNotations(ValueEncoding ordered) {
    add(mainField(false).with("multiValued", true), type, ValueEncoding.BOTH_NOTATIONS, LUCENE);
    add(hiddenField("o", indexed, docValues), STRING, ordered, EXACT, RANGE, SORT);
    add(hiddenField("x", !docValues, docValues), STRING, ValueEncoding.TERM, FACET);
  }

  private void other() {
    switch (declared.solrType().name()) {
      case "EnumField", "EnumFieldType" ->
          add(mainField(true), type, ValueEncoding.NATIVE, LUCENE, EXACT, RANGE, SORT, FACET);
      case "CollationField", "ICUCollationField" ->
          add(mainField(docValues), type, ValueEncoding.TERM, LUCENE, EXACT, RANGE, SORT);
      case "CurrencyField" -> {
        if (field.multiValued()) {
          throw new SchemaException(
              "Field "
                  + field.name()
                  + " gets several values in a row, and a CurrencyField holds one. Use another type");
        }
        add(mainField(false), type, ValueEncoding.NATIVE, LUCENE, EXACT, RANGE, SORT);
      }
      default -> add(mainField(false), type, ValueEncoding.NATIVE, LUCENE);
    }
  }

  /**
   * Adds the bytes of a geometry or date range, so that CQL's operators mean what they do in
   * Cassandra. That order has no use but to follow the order of a key.
   */
  private void addCellOrder() {
    if (field.origin().orElseThrow().column().isPrimaryKey()) {
      add(hiddenField("o", indexed, true), STRING, ValueEncoding.CELL_ORDER, EXACT, RANGE, SORT);
    } else if (indexed) {
      add(hiddenField("o", true, false), STRING, ValueEncoding.CELL_ORDER, EXACT);
    }
  }

  private void addParts(ValueEncoding encoding) {
    if (indexed) {
      add(hiddenField("p", true, false).with("multiValued", true), STRING, encoding, LONG_PARTS);
    }
  }

  /**
   * Adds a field of words. It is stored where possible, because Solr highlights only stored text.
   */
  private void addWords(Element solrField, Element solrType, FieldRole... fieldRoles) {
    boolean stored = declared.isStored() && field.isColumnField() && !declared.isDynamic();
    Element words = withProperties(solrField, TEXT_PROPERTIES).with("stored", stored);
    add(words, solrType, ValueEncoding.TEXT, fieldRoles);
    analyzeBy(
        solrType,
        !words.has("omitPositions", "true") && !words.has("omitTermFreqAndPositions", "true"));
  }

  private void analyzeBy(Element solrType, boolean positions) {
    // A local copy, so that the long-lived supplier does not retain this planner.
    SideFiles resources = files;
    analysis =
        Optional.of(
            new TextAnalysis(
                () -> new LocalAnalyzers(resources).forQueries(solrType, positions),
                use -> new LocalAnalyzers(resources).complete(solrType, use)));
  }

  private Element mainField(boolean withDocValues) {
    boolean keepsName =
        FieldNames.isPlain(declared.stem()) && !FieldNames.isReserved(declared.stem());
    // Solr rejects a field with neither terms nor doc values, which a sort-only field could be.
    boolean withTerms = indexed || !withDocValues;
    return keepsName
        ? solrField(field.name(), withTerms, withDocValues)
        : hiddenField("f", withTerms, withDocValues);
  }

  private Element hiddenField(String purpose, boolean withTerms, boolean withDocValues) {
    String name =
        declared.isDynamic()
            ? FieldNames.hiddenPattern(purpose, field.name())
            : FieldNames.hidden(purpose, field.name());
    return solrField(name, withTerms, withDocValues);
  }

  private Element solrField(String name, boolean withTerms, boolean withDocValues) {
    return Element.named(declared.isDynamic() ? "dynamicField" : "field")
        .with("name", name)
        .with("indexed", withTerms)
        .with("stored", false)
        .with("docValues", withDocValues)
        .with("multiValued", field.multiValued());
  }

  private SolrField add(
      Element solrField, Element solrType, ValueEncoding encoding, FieldRole... fieldRoles) {
    String content = List.of(encoding, declared.solrType(), field.sources()).toString();
    solr.add(
        withProperties(solrField, SORT_PROPERTIES), solrType, "field " + field.name(), content);
    SolrField added = new SolrField(DeclaredSchema.nameOf(solrField), encoding);
    Stream.of(fieldRoles).forEach(role -> roles.put(role, added));
    return added;
  }

  private Element withProperties(Element solrField, List<String> properties) {
    Element described = solrField;
    for (String property : properties) {
      described =
          declared.flag(property).orElse(false) ? described.with(property, true) : described;
    }
    return described;
  }

  private void reportDroppedAttributes() {
    if (declared.asksForNewUuids()) {
      report.warn(
          "Field "
              + field.name()
              + ": dropped default=\"NEW\". Write uuid() to its column instead.");
    }
    declared
        .xml()
        .attributes()
        .forEach(
            (attribute, value) -> {
              boolean understood =
                  Stream.concat(PROPERTIES.stream(), Stream.of("name", "type", "default"))
                      .anyMatch(attribute::equalsIgnoreCase);
              if (!understood && !value.strip().equals("false")) {
                report.warn(
                    "Field %s: dropped the attribute %s, which no search here uses."
                        .formatted(field.name(), attribute));
              }
            });
  }
}
