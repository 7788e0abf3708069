package dev.cqlgate.cql;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Traverses trees by plain recursion. Nested streams would take about twenty stack frames a level.
 */
final class Trees {
  private Trees() {}

  static <T> Stream<T> preorder(T root, Function<T, List<T>> children) {
    Stream.Builder<T> nodes = Stream.builder();
    add(root, children, nodes);
    return nodes.build();
  }

  private static <T> void add(T node, Function<T, List<T>> children, Stream.Builder<T> nodes) {
    nodes.add(node);
    for (T child : children.apply(node)) {
      add(child, children, nodes);
    }
  }
}
