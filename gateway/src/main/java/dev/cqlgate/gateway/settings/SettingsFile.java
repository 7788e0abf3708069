package dev.cqlgate.gateway.settings;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.types.text.TextFiles;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads a YAML file as assignments, each with its line number. Values stay as they were typed. */
final class SettingsFile {
  private final Path file;
  private final Map<String, Assignment> assignments = new LinkedHashMap<>();
  private boolean encodingGuessed;

  private SettingsFile(Path file) {
    this.file = file;
  }

  static Collection<Assignment> read(Path file) {
    SettingsFile reader = new SettingsFile(file);
    Node root = reader.parse();
    if (root instanceof MappingNode mapping) {
      reader.readSection("", mapping);
    } else if (root != null && !isEmpty(root)) {
      throw new StartupException(reader.origin(root) + ": expected lines of the form 'key: value'");
    }
    return reader.assignments.values();
  }

  private @Nullable Node parse() {
    try {
      byte[] bytes = Files.readAllBytes(file);
      encodingGuessed = isNeitherUtf8NorWide(new String(bytes, UTF_8));
      return new Yaml().compose(new StringReader(TextFiles.decode(bytes)));
    } catch (NoSuchFileException e) {
      throw new StartupException(
          "The settings file " + file + " does not exist. Check --config and CQLGATE_CONFIG", e);
    } catch (IOException e) {
      throw new StartupException("Cannot read the settings file " + file + ": " + e, e);
    } catch (MarkedYAMLException e) {
      // The exception's own message quotes the line, which may hold a password.
      throw new StartupException(
          "%s, line %d, column %d: not valid YAML: %s. Indent with spaces, and quote a value that has punctuation"
              .formatted(
                  file,
                  e.getProblemMark().getLine() + 1,
                  e.getProblemMark().getColumn() + 1,
                  e.getProblem()
                      .replaceFirst("(?s)(?<=undefined alias|undefined tag handle) .*", "")
                      .strip()),
          e);
    } catch (YAMLException e) {
      throw new StartupException(file + ": not valid YAML: " + e.getMessage(), e);
    }
  }

  private void readSection(String prefix, MappingNode section) {
    if (section.isTwoStepsConstruction()) {
      throw new StartupException(origin(section) + ": a section cannot contain itself");
    }
    for (NodeTuple entry : section.getValue()) {
      String key = prefix + text(entry.getKeyNode());
      Node value = entry.getValueNode();
      if (value instanceof MappingNode inner && !inner.getValue().isEmpty()) {
        readSection(key + ".", inner);
        continue;
      }
      Assignment assignment = new Assignment(origin(entry.getKeyNode()), key, texts(value));
      Assignment earlier = assignments.put(key, assignment);
      if (earlier != null) {
        throw assignment.error(key + " is already set at " + earlier.origin() + ". Keep one");
      }
    }
  }

  private List<String> texts(Node value) {
    if (value instanceof SequenceNode list) {
      return list.getValue().stream().map(this::text).toList();
    }
    if (value instanceof MappingNode) {
      return List.of();
    }
    String text = text(value);
    return isEmpty(value) ? List.of() : List.of(text);
  }

  private String text(Node node) {
    if (!(node instanceof ScalarNode scalar) || isTagOrAnchor(scalar)) {
      throw new StartupException(
          origin(node) + ": expected a plain value. Quote it if it has punctuation");
    }
    // A wrongly guessed encoding is harmless in a comment, but would change a path or a password.
    if (encodingGuessed && !US_ASCII.newEncoder().canEncode(scalar.getValue())) {
      throw new StartupException(
          origin(node) + ": cannot tell which letters are meant. Save the file as UTF-8");
    }
    return scalar.getValue();
  }

  private static boolean isNeitherUtf8NorWide(String readAsUtf8) {
    return readAsUtf8.contains("\uFFFD") && !readAsUtf8.contains("\0");
  }

  /** Detects an unquoted value that starts with ! or &, which YAML reads as a tag or an anchor. */
  private static boolean isTagOrAnchor(ScalarNode scalar) {
    return scalar.getTag().isSecondary() || (scalar.getAnchor() != null && isEmpty(scalar));
  }

  private static boolean isEmpty(Node node) {
    return node.getTag().equals(Tag.NULL)
        || (node instanceof ScalarNode scalar && scalar.getValue().isEmpty());
  }

  private String origin(Node node) {
    return file + ", line " + (node.getStartMark().getLine() + 1);
  }
}
