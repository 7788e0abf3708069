package dev.cqlgate.schema.xml;

import dev.cqlgate.schema.SchemaException;
import java.util.regex.Pattern;

/** Writes XML with one indented element on each line. Equal trees give equal text. */
public final class XmlWriter {
  private static final String INDENT = "  ";
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.:-]*");

  private XmlWriter() {}

  /**
   * A whole file.
   *
   * @throws SchemaException if a name or a character is not allowed in XML
   */
  public static String write(Element root) {
    StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write(root, "", out);
    return out.toString();
  }

  private static void write(Element element, String indent, StringBuilder out) {
    out.append(indent);
    if (element.is(Element.COMMENT)) {
      out.append("<!--").append(element.text()).append("-->\n");
      return;
    }
    out.append('<').append(checked(element.name()));
    element
        .attributes()
        .forEach((name, value) -> out.append(" %s=\"%s\"".formatted(checked(name), escape(value))));
    if (element.nodes().isEmpty() && element.text().isEmpty()) {
      out.append("/>\n");
      return;
    }
    out.append('>').append(escape(element.text()));
    if (!element.nodes().isEmpty()) {
      out.append('\n');
      element.nodes().forEach(node -> write(node, indent + INDENT, out));
      out.append(indent);
    }
    out.append("</").append(element.name()).append(">\n");
  }

  private static String checked(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new SchemaException("'" + name + "' cannot be the name of an XML element or attribute");
    }
    return name;
  }

  private static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      switch (next) {
        case '&' -> escaped.append("&amp;");
        case '<' -> escaped.append("&lt;");
        case '>' -> escaped.append("&gt;");
        case '"' -> escaped.append("&quot;");
        case '\t', '\n', '\r' -> escaped.append("&#").append((int) next).append(';');
        default -> {
          if (next < ' ' || next >= 0xFFFE) {
            throw new SchemaException(
                "XML cannot hold the character U+%04X in '%s'".formatted((int) next, text));
          }
          escaped.append(next);
        }
      }
    }
    return escaped.toString();
  }
}
