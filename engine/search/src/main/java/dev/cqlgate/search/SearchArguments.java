package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.VectorType;
import dev.cqlgate.cql.Term;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.translator.SearchPlan;
import dev.cqlgate.translator.where.Operand;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * The terms and markers of a search: their types for a PREPARE, and their values for an execution.
 */
final class SearchArguments {
  private final List<Operand> operands;
  private final List<TypedTerm> terms;
  private final List<Term.Marker> selectMarkers;
  private final int markerCount;
  private final String text;
  private final TableShape table;

  /** The values of one execution. */
  final class Values {
    private final List<Optional<ByteBuffer>> cells;
    private final List<BoundValue> ofSelectList;

    private Values(List<Optional<ByteBuffer>> cells, List<BoundValue> ofSelectList) {
      this.cells = cells;
      this.ofSelectList = ofSelectList;
    }

    List<Optional<ByteBuffer>> operands() {
      return cells;
    }

    /** The values of a statement of the fetch plan: the select list's, and then these. */
    BoundValues forFetch(List<ByteBuffer> key) {
      List<BoundValue> values = new ArrayList<>(ofSelectList);
      key.forEach(cell -> values.add(BoundValue.of(cell)));
      return new BoundValues(values, List.of());
    }

    /** The same for every page of a search, on every gateway, even where it calls {@code now()}. */
    long fingerprint(String order) {
      MessageDigest digest = Digests.sha256();
      digest.update((table.uuid() + order + text).getBytes(StandardCharsets.UTF_8));
      for (int i = 0; i < cells.size(); i++) {
        if (!terms.get(i).varies() && cells.get(i).isPresent()) {
          ByteBuffer cell = cells.get(i).get();
          digest.update(ByteBuffer.allocate(Long.BYTES).putInt(i).putInt(cell.remaining()).flip());
          digest.update(cell.duplicate());
        }
      }
      return ByteBuffer.wrap(digest.digest()).getLong();
    }
  }

  SearchArguments(SearchPlan plan, String text, TableShape table) {
    this.operands = plan.operands();
    this.terms =
        operands.stream()
            .map(
                operand ->
                    new TypedTerm(operand.term(), operand.type(), operand.name(), text, table))
            .toList();
    this.selectMarkers = plan.fetch().markers();
    this.markerCount =
        selectMarkers.size()
            + operands.stream().mapToInt(operand -> markersIn(operand).size()).sum();
    this.text = text;
    this.table = table;
  }

  /**
   * Has Cassandra describe the markers, as selectors of their operands' types. Only Cassandra knows
   * the argument types of every function.
   */
  CompletableFuture<List<ColumnDefinition>> describe(
      UserSession session, List<ColumnDefinition> ofSelectList) {
    List<Operand> bound =
        operands.stream().filter(operand -> !markersIn(operand).isEmpty()).toList();
    if (bound.isEmpty()) {
      return completedFuture(ofSelectList);
    }
    String selectors = bound.stream().map(this::asSelector).collect(Collectors.joining(", "));
    return session
        .describe("SELECT " + selectors + " FROM " + table.id().asCql())
        .thenApply(described -> inOrder(ofSelectList, bound, described.variables().iterator()));
  }

  CompletableFuture<Values> resolve(UserSession session, BoundValues values) {
    if (!values.named() && values.values().size() != markerCount) {
      throw new SearchException(
          SearchErrorCode.INVALID_QUERY,
          "Invalid amount of bind variables: the statement has %s markers, and %s values were bound"
              .formatted(markerCount, values.values().size()));
    }
    List<BoundValue> ofSelectList =
        selectMarkers.stream().map(marker -> selected(marker, values)).toList();
    return TypedTerm.resolveAll(terms, session, values)
        .thenApply(resolved -> new Values(cells(resolved), ofSelectList));
  }

  private List<Optional<ByteBuffer>> cells(List<BoundValue> resolved) {
    List<Optional<ByteBuffer>> cells = new ArrayList<>(resolved.size());
    for (BoundValue value : resolved) {
      Operand operand = operands.get(cells.size());
      if (value instanceof BoundValue.Present present) {
        cells.add(Optional.of(present.bytes()));
      } else if (value == BoundValue.Absent.UNSET && operand.optional()) {
        cells.add(Optional.empty());
      } else {
        throw new SearchException(
            SearchErrorCode.INVALID_QUERY,
            "Invalid %s value for %s in a search"
                .formatted(value == BoundValue.Absent.NULL ? "null" : "unset", operand.name()));
      }
    }
    return cells;
  }

  private static BoundValue selected(Term.Marker marker, BoundValues values) {
    BoundValue value = values.get(marker.index(), marker.name().orElse("[selection]"));
    if (value == null) {
      throw new SearchException(
          SearchErrorCode.INVALID_QUERY,
          "No value was bound to marker " + (marker.index() + 1) + ", in the select list");
    }
    return value;
  }

  private String asSelector(Operand operand) {
    DataType type = operand.type();
    String name = type.asCql(true, false);
    boolean thawed =
        Validators.elementType(type).isPresent()
            && !(type instanceof VectorType)
            && !name.startsWith("frozen<");
    String written = operand.term().span().in(text);
    return "(%s)%s"
        .formatted(
            thawed ? "frozen<" + name + ">" : name,
            operand.term() instanceof Term.Arithmetic ? "(" + written + ")" : written);
  }

  private List<ColumnDefinition> inOrder(
      List<ColumnDefinition> ofSelectList,
      List<Operand> bound,
      Iterator<ColumnDefinition> described) {
    ColumnDefinition[] variables = ofSelectList.toArray(new ColumnDefinition[markerCount]);
    for (Operand operand : bound) {
      for (Term.Marker marker : markersIn(operand)) {
        ColumnDefinition variable = described.next();
        String name =
            marker
                .name()
                .orElse(operand.term() instanceof Term.Call ? variable.name() : operand.name());
        variables[marker.index()] = variable.renamed(name);
      }
    }
    return List.of(variables);
  }

  private static List<Term.Marker> markersIn(Operand operand) {
    return operand
        .term()
        .walk()
        .filter(Term.Marker.class::isInstance)
        .map(Term.Marker.class::cast)
        .toList();
  }
}
