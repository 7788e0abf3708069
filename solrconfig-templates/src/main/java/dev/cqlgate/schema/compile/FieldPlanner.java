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
  private static final List<String> OF_SORTS = List.of("sortMissingFirst", "sortMissingLast");
  private static final List<String> OF_WORDS =
      List.of("omitNorms", "omitPositions", "omitTermFreqAndPositions");

  /** What a field can say of itself or take from its type. */
  static final List<String> PROPERTIES =
      Stream.of(
              List.of(
                  "docValues", "indexed", "multiValued", "stored", "words", WordFolding.ATTRIBUTE),
              OF_SORTS,
              OF_WORDS)
          .flatMap(List::stream)
          .toList();

  private static final Element STRING = SolrSchema.builtIn(SolrSchema.STRING_TYPE);

  private final BoundField field;
  private final DeclaredField declared;
  private final Element type;
  private final SolrSchema solr;
  private final SideFiles files;
  private final Report report;
  private final boolean indexed;
  private final boolean docValues;
  private final Map<FieldRole, SolrField> roles = new EnumMap<>(FieldRole.class);
  private Optional<TextAnalysis> analysis = Optional.empty();

  /**
   * Makes a planner.
   *
   * @param type the field's type, already translated
   * @param solr gets the Solr fields
   */
  FieldPlanner(BoundField field, Element type, SolrSchema solr, SideFiles files, Report report) {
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
    }
    if (field.multiValued()) {
      roles.remove(SORT);
    }
    return new IndexField(
        field.name(),
        declared.kind(),
        declared.isDynamic(),
        indexed,
        field.multiValued(),
        field.origin().map(ValuePath::name),
        field.columns(),
        roles,
        analysis);
  }

  private void addSolrFields() {
    switch (declared.kind()) {
      case WORDS -> words();
      case STRING -> string();
      case LOWER_CASE_STRING -> {
        add(main(false), type, ValueEncoding.LOWER_CASE_TERM, LUCENE);
        analyzeBy(type, true);
        add(
            twin("x", indexed, docValues),
            STRING,
            ValueEncoding.LOWER_CASE_TERM,
            EXACT,
            RANGE,
            SORT,
            FACET);
        addParts(ValueEncoding.LOWER_CASE_PARTS);
      }
      case INT, LONG, FLOAT, DOUBLE, BOOLEAN, TIMESTAMP -> inEveryRole(ValueEncoding.NATIVE);
      case DATE -> inEveryRole(ValueEncoding.MOMENT);
      case TIME, BLOB -> inEveryRole(ValueEncoding.TERM);
      case UUID -> {
        add(main(docValues), type, ValueEncoding.TERM, LUCENE, EXACT, FACET);
        add(twin("o", !docValues, docValues), STRING, ValueEncoding.CELL_ORDER, RANGE, SORT);
      }
      case INET -> inSeveralSpellings(ValueEncoding.CELL_ORDER);
      case VARINT, DECIMAL -> inSeveralSpellings(ValueEncoding.NUMBER_ORDER);
      case LAT_LON -> add(main(true), type, ValueEncoding.NATIVE, LUCENE);
      case SHAPE -> add(main(false).without("docValues"), type, ValueEncoding.NATIVE, LUCENE);
      case RANDOM -> add(main(false).with("indexed", true), type, ValueEncoding.TERM, SORT);
      case OTHER -> other();
      case TUPLE -> {}
    }
  }

  /**
   * Doc values on text ask for the whole value in every role. Where the schema is silent, facets
   * count words as they did on DSE, and a column's whole value still serves what words cannot.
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
      addWords(main(false), type, LUCENE, WORDS, FACET);
    }
    if (asked.orElse(field.origin().isPresent() && !field.multiValued())) {
      SolrField whole =
          add(twin("x", indexed, true), STRING, ValueEncoding.TERM, EXACT, RANGE, SORT);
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
    inEveryRole(ValueEncoding.TERM);
    addParts(ValueEncoding.PARTS);
    if (indexed && declared.flag("words").orElse(false)) {
      boolean folded = declared.flag(WordFolding.ATTRIBUTE).orElse(false);
      addWords(
          twin("w", true, false),
          folded ? SolrSchema.foldedWords() : SolrSchema.builtIn(SolrSchema.WORDS_TYPE),
          WORDS);
    }
  }

  private void inEveryRole(ValueEncoding encoding) {
    add(main(docValues), type, encoding, LUCENE, EXACT, RANGE, SORT, FACET);
  }

  /** A query may spell the value in either way, and a facet must show only one. */
  private void inSeveralSpellings(ValueEncoding ordered) {
    add(main(false).with("multiValued", true), type, ValueEncoding.SPELLINGS, LUCENE);
    add(twin("o", indexed, docValues), STRING, ordered, EXACT, RANGE, SORT);
    add(twin("x", !docValues, docValues), STRING, ValueEncoding.TERM, FACET);
  }

  private void other() {
    switch (declared.solrType().name()) {
      case "EnumField", "EnumFieldType" ->
          add(main(true), type, ValueEncoding.NATIVE, LUCENE, EXACT, RANGE, SORT, FACET);
      case "CollationField", "ICUCollationField" ->
          add(main(docValues), type, ValueEncoding.TERM, LUCENE, EXACT, RANGE, SORT);
      case "CurrencyField" -> {
        if (field.multiValued()) {
          throw new SchemaException(
              "Field "
                  + field.name()
                  + " gets several values in a row, and a CurrencyField holds one. Use another type");
        }
        add(main(false), type, ValueEncoding.NATIVE, LUCENE, EXACT, RANGE, SORT);
      }
      default -> add(main(false), type, ValueEncoding.NATIVE, LUCENE);
    }
  }

  private void addParts(ValueEncoding encoding) {
    if (indexed) {
      add(twin("p", true, false).with("multiValued", true), STRING, encoding, LONG_PARTS);
    }
  }

  /** Solr highlights only what it stores. */
  private void addWords(Element solrField, Element solrType, FieldRole... played) {
    boolean stored = declared.isStored() && field.standsForColumn() && !declared.isDynamic();
    Element words = withProperties(solrField, OF_WORDS).with("stored", stored);
    add(words, solrType, ValueEncoding.TEXT, played);
    analyzeBy(
        solrType,
        !words.has("omitPositions", "true") && !words.has("omitTermFreqAndPositions", "true"));
  }

  private void analyzeBy(Element solrType, boolean positions) {
    // The supplier outlives the planner, and must not hold on to it.
    SideFiles resources = files;
    analysis =
        Optional.of(
            new TextAnalysis(() -> new LocalAnalyzers(resources).forQueries(solrType, positions)));
  }

  private Element main(boolean withDocValues) {
    boolean keepsName =
        FieldNames.isPlain(declared.stem()) && !FieldNames.isReserved(declared.stem());
    // Solr refuses a field that holds nothing, which one that is only sorted by could be.
    boolean withTerms = indexed || !withDocValues;
    return keepsName
        ? solrField(field.name(), withTerms, withDocValues)
        : twin("f", withTerms, withDocValues);
  }

  private Element twin(String purpose, boolean withTerms, boolean withDocValues) {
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
      Element solrField, Element solrType, ValueEncoding encoding, FieldRole... played) {
    String content = List.of(encoding, declared.solrType(), field.sources()).toString();
    solr.add(withProperties(solrField, OF_SORTS), solrType, "field " + field.name(), content);
    SolrField added = new SolrField(DeclaredSchema.nameOf(solrField), encoding);
    Stream.of(played).forEach(role -> roles.put(role, added));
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
