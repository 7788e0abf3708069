package dev.cqlgate.schema.edit;

import dev.cqlgate.schema.IndexDefaults;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.RevisedResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.schema.compile.IndexCompiler;
import dev.cqlgate.schema.generate.FieldGenerator;
import dev.cqlgate.schema.generate.ResourceGenerator;
import dev.cqlgate.schema.xml.ConfigShortcut;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.PathStep;
import dev.cqlgate.schema.xml.SchemaLayout;
import dev.cqlgate.schema.xml.XmlReader;
import dev.cqlgate.schema.xml.XmlWriter;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Applies one ALTER SEARCH INDEX to the pending files. An edit that leaves them invalid is allowed,
 * because a later edit may fix that, and its notices say so. An edit that cannot be applied throws
 * {@link SchemaException}.
 */
public final class ResourceEditor {
  private final TableShape table;
  private final IndexResources pending;
  private final IndexDefaults defaults;

  /**
   * Makes an editor.
   *
   * @param defaults the index's mapping version, and the form of new text fields
   */
  public ResourceEditor(TableShape table, IndexResources pending, IndexDefaults defaults) {
    this.table = table;
    this.pending = pending;
    this.defaults = defaults;
  }

  /** ADD FIELD: the field of a column or member, and those of its parents and members. */
  public RevisedResources addField(List<String> path, boolean lowerCase) {
    ValuePath target = ValuePath.require(table, path);
    ValuePath column = ValuePath.of(target.column());
    List<ValuePath> related = new ArrayList<>(List.of(column));
    column
        .descendants()
        .filter(
            other -> isWithin(other.name(), target.name()) || isWithin(target.name(), other.name()))
        .forEach(related::add);

    FieldGenerator generator = new FieldGenerator(defaults);
    Element before = schema();
    Element schema = before;
    List<String> skipped = new ArrayList<>();
    for (ValuePath valuePath : related) {
      Optional<String> unsupportedReason = generator.unsupportedReason(valuePath);
      if (unsupportedReason.isPresent() && valuePath.equals(target)) {
        throw new SchemaException("Column " + unsupportedReason.get());
      } else if (unsupportedReason.isPresent()) {
        skipped.add("Skipped: column " + unsupportedReason.get() + ".");
      } else if (!fieldNames(schema).contains(FieldGenerator.fieldName(valuePath))) {
        schema = generator.add(schema, valuePath, lowerCase && valuePath.equals(target));
      }
    }
    if (schema.equals(before)) {
      throw new SchemaException(
          "The pending schema already has a field for %s. Change it with SET, or DROP FIELD first"
              .formatted(target.name()));
    }
    return revised(IndexResources.SCHEMA, schema, skipped);
  }

  /** DROP FIELD: a field, with those of its members and the copy rules that name any of them. */
  public RevisedResources dropField(String typed) {
    Element schema = schema();
    List<String> names = fieldNames(schema);
    String name =
        List.of(typed, typed + "*", "*" + typed).stream()
            .filter(names::contains)
            .findFirst()
            .or(() -> names.stream().filter(typed::equalsIgnoreCase).findFirst())
            .orElseThrow(
                () ->
                    new SchemaException(
                        "The pending schema has no field %s.%s"
                            .formatted(typed, Spelling.hint(typed, names))));
    List<String> notices = new ArrayList<>();
    for (Element each : SchemaLayout.declarations(schema)) {
      boolean isRule = each.is("copyField");
      List<String> naming = isRule ? List.of("source", "dest") : List.of("name");
      boolean affected =
          naming.stream()
              .flatMap(own -> each.attribute(own).stream())
              .anyMatch(own -> isWithin(own, name));
      // An earlier drop may have removed this element, because a path also matches elements with
      // more attributes than it names.
      if (affected && !each.is("fieldType") && SchemaLayout.declarations(schema).contains(each)) {
        List<PathStep> path = List.of(new PathStep(each.name(), each.attributes()));
        schema = new SchemaEditor(schema).drop(path, Optional.empty());
        if (isRule) {
          notices.add("Also dropped " + PathStep.text(path) + ".");
        }
      }
    }
    return revised(IndexResources.SCHEMA, schema, notices);
  }

  /** ADD path [WITH json], in {@link IndexResources#SCHEMA} or {@link IndexResources#CONFIG}. */
  public RevisedResources add(String file, List<PathStep> path, Optional<String> json) {
    return revised(file, editorOf(file).add(path, json), List.of());
  }

  /** SET path[@attribute] = value. In the config, a path of one word may be a shortcut. */
  public RevisedResources set(
      String file, List<PathStep> path, Optional<String> attribute, String value) {
    return revised(file, editorOf(file).set(path, attribute, value), List.of());
  }

  /** DROP path[@attribute]. In the config, a path of one word may be a shortcut. */
  public RevisedResources drop(String file, List<PathStep> path, Optional<String> attribute) {
    return revised(file, editorOf(file).drop(path, attribute), List.of());
  }

  private PathEditor editorOf(String file) {
    if (file.equals(IndexResources.SCHEMA)) {
      return new SchemaEditor(schema());
    }
    String config = pending.text(file).orElseGet(() -> ResourceGenerator.config(defaults));
    return new ConfigEditor(XmlReader.read(file, config, ConfigShortcut.ROOT));
  }

  private Element schema() {
    String text =
        pending
            .text(IndexResources.SCHEMA)
            .orElseThrow(() -> new SchemaException("There is no schema.xml to change"));
    return XmlReader.read(IndexResources.SCHEMA, text, SchemaLayout.ROOT);
  }

  private RevisedResources revised(String file, Element root, List<String> ownNotices) {
    IndexResources edited = pending.with(file, XmlWriter.write(root));
    List<String> notices = new ArrayList<>(ownNotices);
    List<String> known = warnings(pending);
    warnings(edited).stream().filter(warning -> !known.contains(warning)).forEach(notices::add);
    return new RevisedResources(edited, notices);
  }

  private List<String> warnings(IndexResources resources) {
    try {
      return IndexCompiler.compile(table, resources, defaults.mapping()).report();
    } catch (SchemaException unfit) {
      return List.of("RELOAD SEARCH INDEX will fail until this is mended: " + unfit.getMessage());
    }
  }

  private static List<String> fieldNames(Element schema) {
    return SchemaLayout.fields(schema).stream()
        .flatMap(field -> field.attribute("name").stream())
        .toList();
  }

  private static boolean isWithin(String name, String parent) {
    return name.equals(parent) || name.startsWith(parent + ".");
  }
}
