package dev.cqlgate.schema.edit;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.ConfigShortcut;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.ElementPaths;
import dev.cqlgate.schema.xml.PathStep;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Edits solrconfig.xml. Missing parent elements are created. */
record ConfigEditor(Element root) implements PathEditor {
  /** The top-level elements of DSE's files. Scripts written for DSE expect them to exist. */
  private static final List<String> USUAL_ELEMENTS =
      List.of(
          "abortOnConfigurationError",
          "directoryFactory",
          "dseAllowTokenizedUniqueKey",
          "dseTypeMappingVersion",
          "indexConfig",
          "luceneMatchVersion",
          "query",
          "requestDispatcher",
          "requestHandler",
          "updateHandler");

  @Override
  public Element add(List<PathStep> written, Optional<String> json) {
    List<PathStep> path = ElementEdits.relativeTo(root, written);
    if (path.isEmpty()) {
      throw new SchemaException("ADD needs an element, as in requestHandler[@name='a']");
    }
    Element bare = ElementEdits.last(path).toElement();
    Element added = json.map(members -> JsonElements.intoConfig(bare, members)).orElse(bare);
    List<Element> siblings =
        ElementPaths.find(root, ElementEdits.parent(path)).stream()
            .flatMap(at -> at.children().stream())
            .toList();
    ElementEdits.requireNew(siblings, added, path);
    return ElementEdits.append(root, ElementEdits.parent(path), added);
  }

  @Override
  public Element set(List<PathStep> written, Optional<String> attribute, String value) {
    return shortcut(written, attribute)
        .map(shortcut -> shortcut.set(root, value))
        .orElseGet(() -> ElementEdits.set(root, known(written), attribute, value));
  }

  @Override
  public Element drop(List<PathStep> written, Optional<String> attribute) {
    return shortcut(written, attribute)
        .map(shortcut -> shortcut.drop(root))
        .orElseGet(() -> ElementEdits.drop(root, known(written), attribute));
  }

  private static Optional<ConfigShortcut> shortcut(
      List<PathStep> path, Optional<String> attribute) {
    boolean isWord = path.size() == 1 && path.get(0).attributes().isEmpty() && attribute.isEmpty();
    return isWord ? ConfigShortcut.named(path.get(0).element()) : Optional.empty();
  }

  /**
   * Rejects an unknown first step. Otherwise a misspelled shortcut would become an element that
   * nothing reads.
   */
  private List<PathStep> known(List<PathStep> written) {
    List<PathStep> path = ElementEdits.relativeTo(root, written);
    String first = path.isEmpty() ? "" : path.get(0).element();
    if (path.isEmpty()
        || root.child(first).isPresent()
        || USUAL_ELEMENTS.stream().anyMatch(first::equalsIgnoreCase)) {
      return path;
    }
    List<String> names = new ArrayList<>(ConfigShortcut.names());
    names.addAll(USUAL_ELEMENTS);
    throw new SchemaException(
        "%s is neither a shortcut nor an element of the pending config.%s The shortcuts are: %s"
            .formatted(
                first, Spelling.hint(first, names), String.join(", ", ConfigShortcut.names())));
  }
}
