package dev.cqlgate.schema.xml;

import dev.cqlgate.schema.SchemaException;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/** Reads users' XML. It opens no other file and no address, whatever the text refers to. */
public final class XmlReader {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_ENTITY_CHARS = 1_000_000;

  /**
   * The XML declaration. It is ignored, because files often have whitespace or a licence header
   * before it, which XML forbids.
   */
  private static final Pattern DECLARATION = Pattern.compile("<\\?xml\\s[^<>]*\\?>");

  private XmlReader() {}

  /**
   * The root element of a file.
   *
   * @param text already decoded, so that a declared encoding no longer counts
   * @throws SchemaException with the line and column, if the XML is malformed
   */
  public static Element read(String fileName, String text) {
    if (text.isBlank()) {
      throw new SchemaException(
          fileName + " is empty. With curl, send a file as --data-binary @" + fileName);
    }
    TreeBuilder tree = new TreeBuilder();
    try {
      parser(tree).parse(new InputSource(new StringReader(withoutDeclaration(text))), tree);
    } catch (SAXParseException e) {
      throw new SchemaException(
          "%s, line %d, column %d: %s"
              .formatted(fileName, e.getLineNumber(), e.getColumnNumber(), e.getMessage()),
          e);
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new SchemaException("Cannot read " + fileName + ": " + e.getMessage(), e);
    }
    return tree.root();
  }

  /** The root element of a file, which must have the given name. */
  public static Element read(String fileName, String text, String rootName) {
    Element root = read(fileName, text);
    if (!root.is(rootName)) {
      throw new SchemaException(
          "%s starts with <%s> instead of <%s>. Check that the right file was given"
              .formatted(fileName, root.name(), rootName));
    }
    return root;
  }

  /** Replaces the XML declaration with spaces, so that errors keep their line and column. */
  private static String withoutDeclaration(String text) {
    Matcher declaration = DECLARATION.matcher(text);
    return declaration.replaceFirst(found -> found.group().replaceAll("[^\n]", " "));
  }

  private static SAXParser parser(TreeBuilder tree)
      throws SAXException, ParserConfigurationException {
    SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
    factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
    factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
    factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    SAXParser parser = factory.newSAXParser();
    parser.setProperty("http://xml.org/sax/properties/lexical-handler", tree);
    parser.setProperty("http://xml.org/sax/properties/declaration-handler", tree);
    parser.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
    parser.setProperty("jdk.xml.totalEntitySizeLimit", String.valueOf(MAX_ENTITY_CHARS));
    return parser;
  }

  private record OpenElement(
      Map<String, String> attributes, List<Element> nodes, StringBuilder text) {
    static OpenElement with(Map<String, String> attributes) {
      return new OpenElement(attributes, new ArrayList<>(), new StringBuilder());
    }
  }

  private static final class TreeBuilder extends DefaultHandler2 {
    private final OpenElement document = OpenElement.with(Map.of());
    private final Deque<OpenElement> open = new ArrayDeque<>(List.of(document));
    private @Nullable Locator locator;

    Element root() {
      return document.nodes().get(0);
    }

    @Override
    public void setDocumentLocator(Locator documentLocator) {
      locator = documentLocator;
    }

    @Override
    public void startElement(String uri, String localName, String name, Attributes attributes)
        throws SAXException {
      if (open.size() > MAX_DEPTH) {
        throw parseError("elements are nested more than " + MAX_DEPTH + " deep");
      }
      if (name.endsWith(":include")) {
        throw parseError("<" + name + "> is not followed. Paste the included text into this file");
      }
      Map<String, String> values = new HashMap<>();
      for (int i = 0; i < attributes.getLength(); i++) {
        values.put(attributes.getQName(i), attributes.getValue(i));
      }
      open.push(OpenElement.with(values));
    }

    @Override
    public void endElement(String uri, String localName, String name) {
      OpenElement done = open.pop();
      String text = done.text().toString().strip();
      open.element().nodes().add(new Element(name, done.attributes(), done.nodes(), text));
    }

    @Override
    public void characters(char[] characters, int start, int length) {
      open.element().text().append(characters, start, length);
    }

    @Override
    public void comment(char[] characters, int start, int length) {
      if (open.size() > 1) {
        String text = new String(characters, start, length);
        open.element().nodes().add(Element.named(Element.COMMENT).withText(text));
      }
    }

    @Override
    public void externalEntityDecl(String name, @Nullable String publicId, String systemId)
        throws SAXException {
      throw parseError(
          "the external entity " + name + " is not allowed. Paste its text into this file");
    }

    @Override
    public void skippedEntity(String name) throws SAXException {
      throw parseError("the entity " + name + " is not declared in this file");
    }

    private SAXParseException parseError(String problem) {
      return new SAXParseException(problem, locator);
    }
  }
}
