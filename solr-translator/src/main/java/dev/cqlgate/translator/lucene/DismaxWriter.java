package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.ParserCall.Boosted;
import dev.cqlgate.translator.lucene.ParserCall.QueryField;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.NestingLimit;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Rewrites the text of dismax and edismax. A term without a field is left without one, so that Solr
 * still scores it by its best field and boosts its phrases.
 */
final class DismaxWriter {
  /** Only Solr can parse the values of these kinds, so it may reject one. */
  private static final Set<FieldKind> PARSED_BY_SOLR =
      Set.of(
          FieldKind.DATE, FieldKind.TIMESTAMP, FieldKind.LAT_LON, FieldKind.SHAPE, FieldKind.OTHER);

  private final QueryRewriter queries;
  private final FieldResolver fields;
  private final FieldTerms terms;
  private final int maxNesting;
  private final ParserCall call;
  private final List<QueryField> queryFields;
  private final List<Boosted> userFields;
  private final List<String> validatedBySolr = new ArrayList<>();
  private final FieldAliases aliases;

  /** Solr's name for each alias that the text uses. */
  private final Map<String, String> usedAliases = new LinkedHashMap<>();

  private final Map<String, List<QueryField>> aliasFields = new HashMap<>();
  private boolean needsFieldSyntax;

  DismaxWriter(
      QueryRewriter queries,
      FieldResolver fields,
      FieldTerms terms,
      ParserCall call,
      int maxNesting) {
    this.queries = queries;
    this.fields = fields;
    this.terms = terms;
    this.maxNesting = maxNesting;
    this.aliases = new FieldAliases(call, queries.userParameters());
    this.call = aliases.resolvedCall();
    this.queryFields = this.call.queryFields(fields);
    this.userFields = call.items("uf").isEmpty() ? List.of(new Boosted("*", "")) : call.items("uf");
  }

  String write() {
    String text = DismaxTextCheck.checked(call.body(), fields);
    String parameters = queries.parameters(call.without("uf"));
    if (call.parser() == QueryParser.EDISMAX) {
      NestingLimit.check(text, maxNesting);
      boolean lowercaseOperators = call.isOn("lowercaseOperators");
      String clauses =
          clauses(
              new DismaxReader(text, this::isUserField, this::fitsItsField)
                  .extended(query -> queries.parse(query, lowercaseOperators)));
      return "{!edismax"
          + parameters
          + aliasParameters()
          + validation()
          + " v="
          + queries.refer(clauses)
          + "}";
    }
    String clauses =
        clauses(
            new DismaxReader(text, name -> false, this::fitsItsField)
                .basic(query -> queries.parse(query, false)));
    if (!needsFieldSyntax) {
      return "{!dismax" + parameters + " v=" + queries.refer(text) + "}";
    }
    // A value needs a different form in some field, and only edismax has syntax for naming a field.
    return "{!edismax" + parameters + " v=" + queries.refer(clauses) + "}";
  }

  /**
   * A boost query that makes Solr validate the clauses that it may reject. Edismax silently drops
   * an invalid clause, but reports an invalid boost query. This one matches nothing, at no cost.
   */
  private String validation() {
    return validatedBySolr.isEmpty()
        ? ""
        : " bq=" + queries.refer("+" + LuceneSyntax.anyOf(validatedBySolr) + " -*:*");
  }

  private String aliasParameters() {
    StringBuilder written = new StringBuilder();
    usedAliases.forEach(
        (name, solrName) -> {
          String list =
              fieldsOfAlias(name).stream()
                  .map(each -> each.field().solrName() + each.boost())
                  .collect(Collectors.joining(" "));
          written.append(" f.").append(solrName).append(".qf=").append(LuceneSyntax.quote(list));
        });
    return written.toString();
  }

  private List<QueryField> fieldsOfAlias(String name) {
    return aliasFields.computeIfAbsent(
        name,
        absent ->
            aliases.fieldsOf(name).stream()
                .map(item -> new QueryField(fields.searchable(item.name()), item.suffix()))
                .toList());
  }

  private boolean isAlias(String name) {
    return !aliases.fieldsOf(name).isEmpty();
  }

  private String clauses(List<Clause> clauses) {
    List<Clause> merged = call.isOn("sow") ? clauses : Clause.withRuns(clauses, this::isAnalyzed);
    return Clause.join(merged, clause -> body(clause) + userBoost(clause));
  }

  private String body(Clause clause) {
    if (clause.body() instanceof Clause.Group group) {
      // Edismax sees a field's name only after whitespace or a separate parenthesis.
      return (group.filter() ? "filter( " : "(") + clauses(group.clauses()) + ")";
    } else if (clause.matchesAll()) {
      return "*";
    } else if (clause.field() == null) {
      return inFields(clause, "", queryFields);
    } else if (isAlias(clause.field())) {
      String unused = DocumentFields.PREFIX + "alias" + usedAliases.size();
      String solrName = usedAliases.computeIfAbsent(clause.field(), absent -> unused);
      return inFields(clause, solrName + ":", fieldsOfAlias(clause.field()));
    }
    IndexField field = fields.searchable(clause.field());
    String query = terms.write(field, clause.body(), clause.slop());
    if (PARSED_BY_SOLR.contains(field.kind())
        || clause.body() instanceof Clause.Regex
        || clause.body() instanceof Clause.Glob) {
      validatedBySolr.add(query);
    }
    return asOneClause(withPlainName(field, query));
  }

  /**
   * Writes a clause for several fields.
   *
   * @param prefix names them all to Solr: an alias and a colon, or nothing for those of qf
   */
  private String inFields(Clause clause, String prefix, List<QueryField> searched) {
    if (clause.body() instanceof Clause.Regex) {
      return asOneClause(
          LuceneSyntax.anyOf(
              searched.stream()
                  .map(each -> terms.write(each.field(), clause.body(), "") + each.boost())
                  .toList()));
    }
    String bare = terms.bare(clause.body(), clause.slop());
    List<String> all = new ArrayList<>();
    List<String> forms = new ArrayList<>(List.of(prefix + bare));
    for (QueryField each : searched) {
      terms
          .writeIfValid(each.field(), clause.body(), clause.slop())
          .ifPresent(
              query -> {
                String boosted = withPlainName(each.field(), query) + each.boost();
                all.add(boosted);
                if (!query.equals(LuceneSyntax.escape(each.field().solrName()) + ":" + bare)) {
                  forms.add(boosted);
                }
              });
    }
    needsFieldSyntax |= forms.size() > 1;
    // A range as it was typed would compare decimals as text.
    return forms.size() == 1
        ? prefix + bare
        : asOneClause(
            "(" + String.join(" OR ", clause.body() instanceof Clause.Range ? all : forms) + ")");
  }

  /**
   * Wraps a group as one required clause. If a group is the whole query, mm would count its
   * alternatives.
   */
  private static String asOneClause(String query) {
    return query.startsWith("(") ? "(+" + query + ")" : query;
  }

  /**
   * Unescapes hyphens in the field's name, which a map key may contain. Edismax does not accept
   * escapes there.
   */
  private static String withPlainName(IndexField field, String query) {
    String name = LuceneSyntax.escape(field.solrName()) + ":";
    return query.replace(name, name.replace("\\-", "-"));
  }

  private boolean fitsItsField(Clause clause) {
    return clause.field() == null
        || isAlias(clause.field())
        || terms.writeIfValid(fields.searchable(clause.field()), clause.body(), "").isPresent();
  }

  private boolean isAnalyzed(Clause clause) {
    return clause.field() != null
        && !isAlias(clause.field())
        && fields.searchable(clause.field()).kind() == FieldKind.WORDS;
  }

  private boolean isUserField(String name) {
    return (isAlias(name)
            || fields.find(name).flatMap(field -> field.as(FieldRole.LUCENE)).isPresent())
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
