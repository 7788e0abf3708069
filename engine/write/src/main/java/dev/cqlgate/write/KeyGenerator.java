package dev.cqlgate.write;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import dev.cqlgate.cql.ParsedStatement;
import dev.cqlgate.cql.QualifiedName;
import dev.cqlgate.cql.Span;
import dev.cqlgate.cql.Term;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Generates the values of key terms such as {@code now()}, because Cassandra does not report the
 * ones that it generates. Each such term is replaced by a bind marker, so the text is rewritten
 * once. Type hints around a term stay, so Cassandra still checks them.
 */
final class KeyGenerator {
  /** The protocol counts a request's values in two bytes. */
  private static final int MAX_VALUES = 65_535;

  /** The values that were generated, and the statement that carries them. */
  record Generated(Map<TypedTerm, BoundValue> values, WriteAnalysis.@Nullable Rewrite rewrite) {
    static final Generated NOTHING = new Generated(Map.of(), null);
  }

  private record Splice(Span span, String replacement) {}

  /** In the order of the text. */
  private final List<TypedTerm> terms;

  private final List<Term.Marker> clientMarkers;
  private final String cql;

  /**
   * Rewrites a statement.
   *
   * @param tables every table name in it; a prepared statement keeps the keyspace that it was
   *     prepared in, whatever the connection's is by now, so the text must name that
   */
  KeyGenerator(
      ParsedStatement statement,
      List<TypedTerm> varying,
      List<QualifiedName> tables,
      @Nullable String keyspace) {
    this.terms =
        varying.stream()
            .sorted(Comparator.comparingInt(term -> term.term().span().start()))
            .toList();
    this.clientMarkers = statement.markers();
    List<Splice> splices = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      splices.add(new Splice(terms.get(i).term().span(), " :\"" + markerName(i) + "\" "));
    }
    for (QualifiedName table : tables) {
      if (table.keyspace().isEmpty() && keyspace != null) {
        Span before = new Span(table.span().start(), table.span().start());
        splices.add(new Splice(before, CqlIdentifier.fromInternal(keyspace).asCql(false) + "."));
      }
    }
    this.cql = splice(statement.text(), splices);
  }

  /**
   * Generates every key or none. With none, the client's own statement is sent, so a faulty one
   * gets Cassandra's own error.
   */
  CompletableFuture<Generated> generate(UserSession session, BoundValues values) {
    int count = values.values().size();
    if ((!values.named() && count != clientMarkers.size()) || count + terms.size() > MAX_VALUES) {
      return CompletableFuture.completedFuture(Generated.NOTHING);
    }
    return TypedTerm.resolveAll(terms, session, values)
        .thenApply(keys -> generated(keys, values))
        .exceptionally(failure -> Generated.NOTHING);
  }

  private Generated generated(List<BoundValue> keys, BoundValues client) {
    Map<TypedTerm, BoundValue> byTerm = new HashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      byTerm.put(terms.get(i), keys.get(i));
    }
    return new Generated(
        byTerm,
        new WriteAnalysis.Rewrite(
            cql, client.named() ? byName(keys, client) : byPosition(keys, client)));
  }

  /** Cassandra ignores a named value whose marker has gone. */
  private static BoundValues byName(List<BoundValue> keys, BoundValues client) {
    List<BoundValue> values = new ArrayList<>(keys);
    List<String> names =
        new ArrayList<>(
            IntStream.range(0, keys.size()).mapToObj(KeyGenerator::markerName).toList());
    values.addAll(client.values());
    names.addAll(client.names());
    return new BoundValues(values, names);
  }

  /** Merges the two kinds of marker in the order of the text, less those inside a replaced term. */
  private BoundValues byPosition(List<BoundValue> keys, BoundValues client) {
    List<BoundValue> values = new ArrayList<>();
    int next = 0;
    for (Term.Marker marker : clientMarkers) {
      while (next < terms.size() && terms.get(next).term().span().end() <= marker.span().start()) {
        values.add(keys.get(next++));
      }
      if (next == terms.size() || !terms.get(next).term().span().contains(marker.span())) {
        values.add(client.values().get(marker.index()));
      }
    }
    values.addAll(keys.subList(next, keys.size()));
    return new BoundValues(values, List.of());
  }

  private static String markerName(int index) {
    return "cqlgate key " + index;
  }

  private static String splice(String text, List<Splice> splices) {
    splices.sort(Comparator.comparingInt(splice -> splice.span().start()));
    StringBuilder spliced = new StringBuilder();
    int copied = 0;
    for (Splice splice : splices) {
      spliced.append(text, copied, splice.span().start()).append(splice.replacement());
      copied = splice.span().end();
    }
    return spliced.append(text, copied, text.length()).toString();
  }
}
