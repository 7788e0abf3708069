package dev.cqlgate.solrapi.schema;

import dev.cqlgate.schema.CopyRule;
import dev.cqlgate.schema.xml.Element;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.solr.common.luke.FieldFlag;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Writes the user's schema in the shape of Solr's Luke handler. */
record LukeSchema(Declarations schema) {
  /** The property behind each character of a field's flags, in their order. Two have none. */
  private static final List<Map.Entry<FieldFlag, String>> FLAGS =
      List.of(
          Map.entry(FieldFlag.INDEXED, "indexed"),
          Map.entry(FieldFlag.TOKENIZED, "tokenized"),
          Map.entry(FieldFlag.STORED, "stored"),
          Map.entry(FieldFlag.DOC_VALUES, "docValues"),
          Map.entry(FieldFlag.UNINVERTIBLE, "uninvertible"),
          Map.entry(FieldFlag.MULTI_VALUED, "multiValued"),
          Map.entry(FieldFlag.TERM_VECTOR_STORED, "termVectors"),
          Map.entry(FieldFlag.TERM_VECTOR_OFFSET, "termOffsets"),
          Map.entry(FieldFlag.TERM_VECTOR_POSITION, "termPositions"),
          Map.entry(FieldFlag.TERM_VECTOR_PAYLOADS, "termPayloads"),
          Map.entry(FieldFlag.OMIT_NORMS, "omitNorms"),
          Map.entry(FieldFlag.OMIT_TF, "omitTermFreqAndPositions"),
          Map.entry(FieldFlag.OMIT_POSITIONS, "omitPositions"),
          Map.entry(FieldFlag.STORE_OFFSETS_WITH_POSITIONS, "storeOffsetsWithPositions"),
          Map.entry(FieldFlag.LAZY, ""),
          Map.entry(FieldFlag.BINARY, ""),
          Map.entry(FieldFlag.SORT_MISSING_FIRST, "sortMissingFirst"),
          Map.entry(FieldFlag.SORT_MISSING_LAST, "sortMissingLast"));

  /** What the characters of the flags mean. */
  static NamedList<Object> legend() {
    NamedList<Object> legend = new SimpleOrderedMap<>();
    for (FieldFlag flag : FieldFlag.values()) {
      legend.add(String.valueOf(flag.getAbbreviation()), flag.getDisplay());
    }
    return legend;
  }

  String flags(Element field) {
    StringBuilder flags = new StringBuilder();
    FLAGS.forEach(
        flag ->
            flags.append(
                schema.has(field, flag.getValue()) ? flag.getKey().getAbbreviation() : '-'));
    return flags.toString();
  }

  NamedList<Object> whole() {
    NamedList<Object> whole = new SimpleOrderedMap<>();
    whole.add("fields", byName(schema.fields().values(), this::field));
    whole.add("dynamicFields", byName(schema.dynamicFields(), this::field));
    whole.add("uniqueKeyField", schema.uniqueKey());
    whole.add("similarity", withClass(SchemaReader.similarity(schema)));
    whole.add("types", byName(schema.types().values(), this::type));
    return whole;
  }

  private NamedList<Object> field(Element declaration) {
    String name = Declarations.nameOf(declaration);
    Element type = schema.typeOf(declaration);
    NamedList<Object> field = new SimpleOrderedMap<>();
    field.add("type", Declarations.nameOf(type));
    field.add("flags", flags(declaration));
    if (name.equals(schema.uniqueKey()) || schema.has(declaration, "required")) {
      field.add("required", true);
    }
    declaration.attribute("default").ifPresent(value -> field.add("default", value));
    if (name.equals(schema.uniqueKey())) {
      field.add("uniqueKey", true);
    }
    type.attribute("positionIncrementGap")
        .filter(gap -> gap.matches("[1-9]\\d{0,8}"))
        .ifPresent(gap -> field.add("positionIncrementGap", Integer.valueOf(gap)));
    List<CopyRule> rules = schema.copyRules();
    field.add(
        "copyDests", rules.stream().flatMap(rule -> rule.destinationFor(name).stream()).toList());
    field.add(
        "copySources",
        rules.stream()
            .filter(rule -> rule.destination().equals(name))
            .map(CopyRule::source)
            .toList());
    return field;
  }

  private NamedList<Object> type(Element declaration) {
    List<String> fields = new ArrayList<>(schema.withType(declaration, schema.fields().values()));
    fields.addAll(schema.withType(declaration, schema.dynamicFields()));
    List<Element> analyzers = declaration.children("analyzer");
    Optional<Element> query = analyzers.stream().filter(SchemaElements::isForQueries).findFirst();
    Optional<Element> index =
        analyzers.stream()
            .filter(each -> each.attribute("type").orElse("index").equals("index"))
            .findFirst();
    NamedList<Object> type = new SimpleOrderedMap<>();
    type.add("fields", fields);
    type.add("tokenized", schema.has(declaration, "tokenized"));
    type.add(
        "className",
        declaration
            .attribute("class")
            .orElse("")
            .replaceFirst("^solr\\.", "org.apache.solr.schema."));
    type.add("indexAnalyzer", analyzer(index.or(() -> query)));
    type.add("queryAnalyzer", analyzer(query.or(() -> index)));
    type.add(
        "similarity",
        declaration
            .child("similarity")
            .map(LukeSchema::withClass)
            .orElseGet(SimpleOrderedMap::new));
    return type;
  }

  private static NamedList<Object> analyzer(Optional<Element> declaration) {
    Element steps = declaration.orElse(Element.named("analyzer"));
    String builtIn =
        declaration.isEmpty() ? "schema.FieldType$DefaultAnalyzer" : "analysis.TokenizerChain";
    NamedList<Object> analyzer = new SimpleOrderedMap<>();
    analyzer.add("className", steps.attribute("class").orElse("org.apache.solr." + builtIn));
    addSteps(steps, "charFilter", analyzer);
    steps.child("tokenizer").ifPresent(step -> analyzer.add("tokenizer", withClass(step)));
    addSteps(steps, "filter", analyzer);
    return analyzer;
  }

  private static void addSteps(Element analyzer, String kind, NamedList<Object> into) {
    NamedList<Object> steps = new SimpleOrderedMap<>();
    analyzer
        .children(kind)
        .forEach(step -> steps.add(classOf(step).replaceFirst(".*\\.", ""), withClass(step)));
    if (steps.size() > 0) {
      into.add(kind + "s", steps);
    }
  }

  private static NamedList<Object> withClass(Element plugin) {
    NamedList<Object> described = new SimpleOrderedMap<>();
    described.add("className", classOf(plugin));
    described.add("args", plugin.attributes());
    return described;
  }

  private static String classOf(Element plugin) {
    return plugin.attribute("class").orElse(Declarations.nameOf(plugin));
  }

  private static NamedList<Object> byName(
      Collection<Element> declarations, Function<Element, NamedList<Object>> writer) {
    NamedList<Object> all = new SimpleOrderedMap<>();
    declarations.forEach(each -> all.add(Declarations.nameOf(each), writer.apply(each)));
    return all;
  }
}
