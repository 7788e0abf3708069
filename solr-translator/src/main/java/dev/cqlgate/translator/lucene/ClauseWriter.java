package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes parsed clauses in Solr's syntax, each term with its field's name in Solr before it. */
final class ClauseWriter {
  private final QueryRewriter nested;
  private final Fields fields;
  private final ParserCall call;

  ClauseWriter(QueryRewriter nested, ParserCall call) {
    this.nested = nested;
    this.fields = nested.fields();
    this.call = call;
  }

  String write() {
    return query(nested.parse(call.body(), false), 0);
  }

  /** A whole query. One that only excludes starts from all rows, wherever it is used. */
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
      return nested.embedded(embedded.query(), name, depth);
    }
    if (clause.matchesAll()) {
      return Lucene.ALL_ROWS;
    }
    if (body instanceof Clause.Text text && isMagic("_query_", name)) {
      return nested.embedded(text.text(), null, depth);
    }
    if (body instanceof Clause.Text text && isMagic("_val_", name)) {
      return "_val_:" + Lucene.quote(nested.function(text.text(), depth));
    }
    IndexField field = fieldOf(clause);
    if (call.parser() == QueryParser.COMPLEXPHRASE
        && field.kind() == FieldKind.WORDS
        && body instanceof Clause.Text text
        && text.quoted()
        && !text.text().isBlank()) {
      return complexPhrase(field, text.text(), clause.slop());
    }
    return nested.terms().write(field, body, clause.slop());
  }

  /** That parser knows text alone, so it gets the phrases, and the standard parser all else. */
  private String complexPhrase(IndexField field, String phrase, String slop) {
    String words = Lucene.quote(inPhrase(field, nested.parse(phrase, false))) + slop;
    return "_query_:"
        + Lucene.quote(
            "{!complexphrase df=%s%s v=%s}"
                .formatted(
                    Lucene.quote(field.solrName()),
                    nested.parameters(call.only("inOrder", "q.op")),
                    nested.refer(words)));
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
              ? nested.terms().regexOfOneTerm(field, regex.pattern())
              : nested.terms().bare(clause.body(), clause.slop());
        });
  }

  private boolean isAnalyzed(Clause clause) {
    String name = nameOf(clause);
    return !isMagic("_query_", name)
        && !isMagic("_val_", name)
        && fieldOf(clause).kind() == FieldKind.WORDS;
  }

  private @Nullable String nameOf(Clause clause) {
    return clause.field() == null ? call.defaultField() : clause.field();
  }

  private IndexField fieldOf(Clause clause) {
    String name = nameOf(clause);
    return name == null ? fields.defaultField() : fields.searchable(name);
  }

  /** A column may have one of the names that Solr gives a meaning, and then the column wins. */
  private boolean isMagic(String magic, @Nullable String name) {
    return magic.equals(name) && fields.schema().field(magic).isEmpty();
  }
}
