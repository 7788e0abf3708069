package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.lucene.ParserCall.Boosted;
import dev.cqlgate.translator.lucene.ParserCall.QueryField;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.translator.request.Nesting;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * Writes the text of dismax and edismax afresh. A term without a field stays one, so that Solr
 * still scores it by its best field and boosts its phrases.
 */
final class DismaxWriter {
  /** Solr reads the values of these in a way of its own, and may refuse one. */
  private static final Set<FieldKind> JUDGED_BY_SOLR =
      Set.of(
          FieldKind.DATE, FieldKind.TIMESTAMP, FieldKind.LAT_LON, FieldKind.SHAPE, FieldKind.OTHER);

  private final QueryRewriter queries;
  private final Fields fields;
  private final ParserCall call;
  private final List<QueryField> queryFields;
  private final List<Boosted> userFields;
  private final List<String> refusable = new ArrayList<>();
  private boolean respelled;

  DismaxWriter(QueryRewriter queries, ParserCall call) {
    this.queries = queries;
    this.fields = queries.fields();
    this.call = call;
    this.queryFields = call.queryFields(fields);
    this.userFields = call.items("uf").isEmpty() ? List.of(new Boosted("*", "")) : call.items("uf");
  }

  String write() {
    String text = FreeText.checked(call.body(), fields);
    String parameters = queries.parameters(call.without("uf"));
    if (call.parser() == QueryParser.EDISMAX) {
      Nesting.check(text, queries.maxNesting());
      boolean lowercaseOperators = call.isOn("lowercaseOperators");
      String clauses =
          clauses(
              new DismaxReader(text, this::isUserField, this::fitsItsField)
                  .extended(query -> queries.parse(query, lowercaseOperators)));
      return "{!edismax" + parameters + validation() + " v=" + queries.refer(clauses) + "}";
    }
    String clauses =
        clauses(
            new DismaxReader(text, name -> false, this::fitsItsField)
                .basic(query -> queries.parse(query, false)));
    if (!respelled) {
      return "{!dismax" + parameters + " v=" + queries.refer(text) + "}";
    }
    // Only edismax can name the field in which a value has another spelling.
    return "{!edismax" + parameters + " v=" + queries.refer(clauses) + "}";
  }

  /** Edismax drops a clause that fails, but not a boost. This one matches nothing, at no cost. */
  private String validation() {
    return refusable.isEmpty()
        ? ""
        : " bq=" + queries.refer("+" + Lucene.anyOf(refusable) + " -*:*");
  }

  private String clauses(List<Clause> clauses) {
    List<Clause> merged = call.isOn("sow") ? clauses : Clause.withRuns(clauses, this::isAnalyzed);
    return Clause.join(merged, clause -> body(clause) + userBoost(clause));
  }

  private String body(Clause clause) {
    if (clause.body() instanceof Clause.Group group) {
      // Edismax sees a field's name only after a blank or a parenthesis that stands alone.
      return (group.filter() ? "filter( " : "(") + clauses(group.clauses()) + ")";
    } else if (clause.matchesAll()) {
      return "*";
    } else if (clause.field() == null) {
      return inQueryFields(clause);
    }
    IndexField field = fields.searchable(clause.field());
    String query = queries.terms().write(field, clause.body(), clause.slop());
    if (JUDGED_BY_SOLR.contains(field.kind())
        || clause.body() instanceof Clause.Regex
        || clause.body() instanceof Clause.Glob) {
      refusable.add(query);
    }
    return asOneClause(withPlainName(field, query));
  }

  private String inQueryFields(Clause clause) {
    String bare = queries.terms().bare(clause.body(), clause.slop());
    List<String> all = new ArrayList<>();
    List<String> forms = new ArrayList<>(List.of(bare));
    for (QueryField each : queryFields) {
      queries
          .terms()
          .writeIfValid(each.field(), clause.body(), clause.slop())
          .ifPresent(
              query -> {
                String boosted = withPlainName(each.field(), query) + each.boost();
                all.add(boosted);
                if (!query.equals(Lucene.escape(each.field().solrName()) + ":" + bare)) {
                  forms.add(boosted);
                }
              });
    }
    respelled |= forms.size() > 1;
    // A range as it was typed would compare decimals as text.
    return forms.size() == 1
        ? bare
        : asOneClause(
            "(" + String.join(" OR ", clause.body() instanceof Clause.Range ? all : forms) + ")");
  }

  /** Where a group is the whole query, mm would count its alternatives. */
  private static String asOneClause(String query) {
    return query.startsWith("(") ? "(+" + query + ")" : query;
  }

  /** Edismax takes no escapes in a field's name. The key of a map may have a hyphen. */
  private static String withPlainName(IndexField field, String query) {
    String name = Lucene.escape(field.solrName()) + ":";
    return query.replace(name, name.replace("\\-", "-"));
  }

  private boolean fitsItsField(Clause clause) {
    return clause.field() == null
        || queries
            .terms()
            .writeIfValid(fields.searchable(clause.field()), clause.body(), "")
            .isPresent();
  }

  private boolean isAnalyzed(Clause clause) {
    return clause.field() != null && fields.searchable(clause.field()).kind() == FieldKind.WORDS;
  }

  private boolean isUserField(String name) {
    return fields.schema().field(name).flatMap(field -> field.as(FieldRole.LUCENE)).isPresent()
        && userFields.stream().anyMatch(item -> FieldNames.matches(item.name(), name))
        && userFields.stream()
            .noneMatch(
                item ->
                    item.name().startsWith("-")
                        && FieldNames.matches(item.name().substring(1), name));
  }

  /** The boost that uf gives a field, where the clause has none of its own. */
  private String userBoost(Clause clause) {
    String name = clause.field();
    if (name == null || !clause.named() || !clause.boost().isEmpty() || clause.matchesAll()) {
      return "";
    }
    return userFields.stream()
        .filter(item -> FieldNames.matches(item.name(), name))
        .max(
            Comparator.comparingInt(
                item -> item.name().equals(name) ? Integer.MAX_VALUE : item.name().length()))
        .map(Boosted::suffix)
        .orElse("");
  }
}
