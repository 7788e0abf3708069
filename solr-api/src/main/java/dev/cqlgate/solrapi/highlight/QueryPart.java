package dev.cqlgate.solrapi.highlight;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.automaton.ByteRunAutomaton;

/** A term, phrase or pattern of a query, with a quick test that spares most texts a highlighter. */
final class QueryPart {
  private final Query query;
  private final Set<String> terms = new HashSet<>();
  private final List<ByteRunAutomaton> patterns = new ArrayList<>();
  private String field = "";

  QueryPart(Query query) {
    this.query = query;
    query.visit(
        new QueryVisitor() {
          @Override
          public void consumeTerms(Query leaf, Term... found) {
            for (Term term : found) {
              field = term.field();
              terms.add(term.text());
            }
          }

          @Override
          public void consumeTermsMatching(
              Query leaf, String name, Supplier<ByteRunAutomaton> pattern) {
            field = name;
            patterns.add(pattern.get());
          }
        });
  }

  Query query() {
    return query;
  }

  String field() {
    return field;
  }

  /** The steps that {@link #matchesAny} takes. */
  long workFor(Set<String> ofText) {
    return terms.size() + (long) patterns.size() * ofText.size();
  }

  boolean matchesAny(Set<String> ofText) {
    for (ByteRunAutomaton pattern : patterns) {
      for (String term : ofText) {
        byte[] bytes = term.getBytes(UTF_8);
        if (pattern.run(bytes, 0, bytes.length)) {
          return true;
        }
      }
    }
    return terms.stream().anyMatch(ofText::contains);
  }
}
