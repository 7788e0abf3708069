package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes parsed clauses in Solr's syntax, with the Solr field name before each term. */
final class ClauseWriter {
  private final QueryRewriter queries;
  private final FieldResolver fields;
  private final FieldTerms terms;
  private final ParserCall call;

  ClauseWriter(QueryRewriter queries, FieldResolver fields, FieldTerms terms, ParserCall call) {
    this.queries = queries;
    this.fields = fields;
    this.terms = terms;
    this.call = call;
  }

  String write() {
    return query(queries.parse(call.body(), false), 0);
  }

  /**
   * Writes a whole query. A purely negative one gets {@code *:*} in front, so that it also works
   * when nested.
   */
  private String query(List<Clause> clauses, int depth) {
    Clause first = clauses.get(0);
    if (clauses.size() == 1
        && !first.negative()
        && first.boost().isEmpty()
        && first.body() instanceof Clause.Group group
        && !group.filter()) {
      return query(group.clauses(), depth + 1);
    }
    return (clauses.stream().allMatch(Clause::negative) ? "*:* " : "") + clauses(clauses, depth);
  }

  private String clauses(List<Clause> clauses, int depth) {
    return Clause.join(
        call.isOn("sow") ? clauses : Clause.withRuns(clauses, this::isAnalyzed),
        clause -> body(clause, depth));
  }

  private String body(Clause clause, int depth) {
    Clause.Body body = clause.body();
    String name = nameOf(clause);
    if (body instanceof Clause.Group group) {
      return group.filter()
          ? "filter(" + query(group.clauses(), depth + 1) + ")"
          : "(" + clauses(group.clauses(), depth + 1) + ")";
    }
    if (body instanceof Clause.Embedded embedded) {
      return queries.embedded(embedded.query(), name, depth);
    }
    if (clause.matchesAll()) {
      return LuceneSyntax.ALL_ROWS;
    }
    if (body instanceof Clause.Text text && isPseudoField("_query_", name)) {
      return queries.embedded(text.text(), null, depth);
    }
    if (body instanceof Clause.Text text && isPseudoField("_val_", name)) {
      return "_val_:" + LuceneSyntax.quote(queries.function(text.text(), depth));
    }
    Optional<UniqueKeyWriter> key = queries.uniqueKey(name);
    if (key.isPresent()) {
      return key.get().write(body, clause.slop());
    }
    IndexField field = fieldOf(clause);
    if (call.parser() == QueryParser.COMPLEXPHRASE
        && field.kind() == FieldKind.WORDS
        && body instanceof Clause.Text text
        && text.quoted()
        && !text.text().isBlank()) {
      return complexPhrase(field, text.text(), clause.slop());
    }
    return terms.write(field, body, clause.slop());
  }

  /**
   * Writes one phrase for the complexphrase parser. That parser supports only text fields, so all
   * other clauses go to the standard parser.
   */
  private String complexPhrase(IndexField field, String phrase, String slop) {
    String words = LuceneSyntax.quote(inPhrase(field, queries.parse(phrase, false))) + slop;
    return "_query_:"
        + LuceneSyntax.quote(
            "{!complexphrase df=%s%s v=%s}"
                .formatted(
                    LuceneSyntax.quote(field.solrName()),
                    queries.parameters(call.only("inOrder", "q.op")),
                    queries.refer(words)));
  }

  private String inPhrase(IndexField field, List<Clause> clauses) {
    return Clause.join(
        clauses,
        clause -> {
          if (clause.body() instanceof Clause.Embedded
              || (clause.named() && !field.name().equals(clause.field()))) {
            throw new InvalidSearchException(
                "A phrase of {!complexphrase} can hold no other field or query parser");
          } else if (clause.body() instanceof Clause.Group group) {
            return "(" + inPhrase(field, group.clauses()) + ")";
          }
          return clause.body() instanceof Clause.Regex regex
              ? terms.regexOfOneTerm(field, regex.pattern())
              : terms.bare(clause.body(), clause.slop());
        });
  }

  private boolean isAnalyzed(Clause clause) {
    String name = nameOf(clause);
    return !isPseudoField("_query_", name)
        && !isPseudoField("_val_", name)
        && queries.uniqueKey(name).isEmpty()
        && fieldOf(clause).kind() == FieldKind.WORDS;
  }

  private @Nullable String nameOf(Clause clause) {
    return clause.field() == null ? call.defaultField() : clause.field();
  }

  private IndexField fieldOf(Clause clause) {
    String name = nameOf(clause);
    return name == null ? fields.defaultField() : fields.searchable(name);
  }

  /**
   * Whether a name is Solr's pseudo-field {@code pseudoField}. A real field of that name takes
   * precedence.
   */
  private boolean isPseudoField(String pseudoField, @Nullable String name) {
    return pseudoField.equals(name) && fields.find(pseudoField).isEmpty();
  }
}
