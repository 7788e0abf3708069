package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.XmlWriter;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads a suggester, and adds the Solr fields that it needs. */
record SuggesterCompiler(DictionarySources sources, List<BoundField> bound, SolrSchema solr) {

  /** Starts what users call such a field. */
  static final String SUBJECT = "the suggester of field ";

  private static final Set<FieldKind> NUMBERS =
      Set.of(FieldKind.INT, FieldKind.LONG, FieldKind.FLOAT, FieldKind.DOUBLE);

  Suggester compile(PluginOptions options) {
    LookupCompiler lookups = new LookupCompiler(options, sources);
    Lookup lookup = lookups.compile();
    String className =
        options
            .text("dictionaryImpl")
            .orElse(
                options.text("sourceLocation").isPresent()
                    ? "FileDictionaryFactory"
                    : "HighFrequencyDictionaryFactory");
    return switch (ClassNames.ofPlugIn(className)) {
      case "HighFrequencyDictionaryFactory" -> {
        String field = sources.textField(options.required("field")).name();
        yield new Suggester(
            ofSingleWords(lookup),
            new Suggester.Terms(field, options.decimal("threshold", 0)),
            List.of(field));
      }
      case "FileDictionaryFactory" -> ofFile(ofSingleWords(lookup), options);
      case "DocumentDictionaryFactory", "DocumentExpressionDictionaryFactory" ->
          ofValues(lookup, lookups.type(), options);
      default -> throw new SchemaException("the dictionaryImpl " + className + " is not supported");
    };
  }

  /** Without runs of words to learn from, a prediction is a completion. */
  private static Lookup ofSingleWords(Lookup lookup) {
    return lookup instanceof Lookup.FreeText text
        ? new Lookup.Prefix(text.analyzers(), true, false, true, Optional.empty())
        : lookup;
  }

  private Suggester ofFile(Lookup lookup, PluginOptions options) {
    options.skip("field", "threshold");
    Pattern delimiter = Pattern.compile(Pattern.quote(options.text("fieldDelimiter").orElse("\t")));
    List<Suggester.Line> lines = new ArrayList<>();
    for (String line : sources.lines(options.required("sourceLocation"))) {
      String[] parts = delimiter.split(line, -1);
      try {
        long weight = parts.length > 1 ? (long) Double.parseDouble(parts[1]) : 1;
        String payload = parts.length > 2 ? parts[2] : "";
        lines.add(new Suggester.Line(parts[0], weight, payload, lookup.keys(parts[0])));
      } catch (NumberFormatException e) {
        throw new SchemaException("the weight of '" + parts[0] + "' is not a number", e);
      }
    }
    return new Suggester(lookup, new Suggester.Lines(List.copyOf(lines)), List.of());
  }

  private Suggester ofValues(Lookup lookup, Optional<Element> type, PluginOptions options) {
    IndexField field = sources.field(options.required("field"));
    Optional<IndexField> payload = options.text("payloadField").map(sources::field);
    Optional<String> context = options.text("contextField").map(name -> sources.field(name).name());
    List<String> fields = new ArrayList<>(List.of(field.name()));
    payload.ifPresent(found -> fields.add(found.name()));
    context.ifPresent(fields::add);
    options.skip("sortField");
    Optional<String> weight =
        options
            .text("weightExpression")
            .map(text -> new WeightExpression(text, name -> number(name, fields)).toFunction())
            .or(() -> options.text("weightField").map(name -> number(name, fields)));

    Map<String, String> hiddenTexts = new TreeMap<>();
    String valueField = storing(field, hiddenTexts);
    Optional<String> payloadField = payload.map(found -> storing(found, hiddenTexts));
    // The field's own terms are the keys here, which spares the index a reindex.
    boolean ownTerms =
        lookup instanceof Lookup.Infix
            && valueField.equals(field.solrName())
            && type.equals(Optional.of(sources.typeOf(field)))
            && LocalAnalyzers.missingSteps(type.orElseThrow()).isEmpty();
    String keyField = ownTerms ? valueField : addKeyField(field, lookup, type);
    return new Suggester(
        lookup,
        new Suggester.Values(
            keyField,
            valueField,
            weight,
            payloadField,
            context,
            !ownTerms,
            Map.copyOf(hiddenTexts)),
        List.copyOf(fields));
  }

  /** A Solr function for the number in a field, which is 0 where a row has none. */
  private String number(String name, List<String> revealed) {
    IndexField field = sources.field(name);
    boolean isTime = field.kind() == FieldKind.TIMESTAMP || field.kind() == FieldKind.DATE;
    String solrName =
        field
            .as(FieldRole.SORT)
            .filter(any -> isTime || NUMBERS.contains(field.kind()))
            .orElseThrow(
                () ->
                    new SchemaException(
                        "the weight %s is not an indexed int, bigint, float, double or time with one value"
                            .formatted(name)))
            .name();
    revealed.add(field.name());
    return (isTime ? "ms(%s)" : "def(%s,0)").formatted(solrName);
  }

  /** The Solr field that stores a field's texts. One is added if the index has none. */
  private String storing(IndexField field, Map<String, String> hiddenTexts) {
    Optional<String> words = field.as(FieldRole.WORDS).map(SolrField::name).filter(solr::isStored);
    if (words.isPresent()) {
      return words.get();
    }
    String name = FieldNames.hidden("t", field.name());
    add(Element.named("field").with("indexed", false).with("stored", true), name, field);
    hiddenTexts.put(field.name(), name);
    return name;
  }

  /** The name has a digest of all that the keys depend on, so other keys get another field. */
  private String addKeyField(IndexField field, Lookup lookup, Optional<Element> type) {
    String keys = "words";
    if (lookup instanceof Lookup.Prefix prefix) {
      boolean analyzed = !prefix.analyzers().equals(Lookup.Analyzers.KEYWORD);
      keys = "prefix " + analyzed + " " + prefix.separated();
    } else if (lookup instanceof Lookup.FreeText text) {
      keys = "grams " + text.grams();
    }
    String analysis = type.map(found -> XmlWriter.write(found.without("name"))).orElse("");
    String name = FieldNames.hidden("k" + SolrConfig.shortDigest(keys + analysis), field.name());
    add(
        Element.named("field")
            .with("indexed", true)
            .with("stored", false)
            .with("docValues", !(lookup instanceof Lookup.Infix)),
        name,
        field);
    return name;
  }

  private void add(Element solrField, String name, IndexField field) {
    String content =
        bound.stream()
            .filter(each -> each.declared().covers(field.name()))
            .map(BoundField::sources)
            .toList()
            .toString();
    solr.add(
        solrField.with("name", name).with("multiValued", true),
        SolrSchema.builtIn(SolrSchema.STRING_TYPE),
        SUBJECT + field.name(),
        content);
  }
}
