package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads Solr's XML: one command, or several in a root of any name. It reads no DTD. */
final class XmlBody {
  private static final Set<String> COMMANDS =
      Set.of("add", "delete", "commit", "optimize", "rollback");

  private static final String DOCUMENT = "doc";
  private static final String FIELD = "field";

  /** The parser keeps every distinct name until the body ends. */
  private static final int NAME_BYTES = 256;

  private final XMLStreamReader xml;
  private final UpdateCommands commands;

  private XmlBody(XMLStreamReader xml, UpdateCommands commands) {
    this.xml = xml;
    this.commands = commands;
  }

  static void read(Reader text, UpdateCommands commands) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      new XmlBody(factory.createXMLStreamReader(withoutLeadingBlanks(text)), commands).readRoot();
    } catch (XMLStreamException malformed) {
      if (malformed.getNestedException() instanceof IOException undecodable) {
        throw undecodable;
      }
      throw new InvalidSearchException(
          "The body is not valid XML: "
              + String.valueOf(malformed.getMessage())
                  .replaceFirst(
                      "ParseError at \\[row,col]:\\[(\\d+),(\\d+)]\\s+Message: ",
                      "line $1, column $2: "));
    }
  }

  /** XML forbids blanks before its declaration, but scripts often have them. */
  private static Reader withoutLeadingBlanks(Reader text) throws IOException {
    PushbackReader rest = new PushbackReader(text);
    int first = rest.read();
    while (Character.isWhitespace(first)) {
      first = rest.read();
    }
    if (first >= 0) {
      rest.unread(first);
    }
    return rest;
  }

  private void readRoot() throws XMLStreamException {
    nextChild();
    String root = xml.getLocalName();
    if (COMMANDS.contains(root) || root.equals(DOCUMENT)) {
      readCommand();
    } else {
      readOptions(root);
      boolean empty = true;
      for (; nextChild(); empty = false) {
        readCommand();
      }
      if (empty && !root.equals("update")) {
        commands.command(root);
      }
    }
    // The parser refuses whatever follows the root.
    nextChild();
  }

  private void readCommand() throws XMLStreamException {
    String command = xml.getLocalName();
    boolean adds = command.equals("add");
    boolean deletes = command.equals("delete");
    if (!adds && !deletes) {
      commands.command(command);
    }
    readOptions(command);
    while (nextChild()) {
      String child = xml.getLocalName();
      if (adds && child.equals(DOCUMENT)) {
        readDocument();
      } else if (deletes && child.equals("id")) {
        readOptions(command);
        commands.deleteById(new InputValue.Text(text()));
      } else if (deletes && child.equals("query")) {
        readOptions(command);
        commands.deleteByQuery(text());
      } else {
        throw misplaced(command);
      }
    }
  }

  private void readDocument() throws XMLStreamException {
    readOptions(DOCUMENT);
    List<InputValue.Member> fields = new ArrayList<>();
    while (nextChild()) {
      if (!xml.getLocalName().equals(FIELD)) {
        throw misplaced(DOCUMENT);
      }
      fields.add(readField());
    }
    commands.add(fields);
  }

  private InputValue.Member readField() throws XMLStreamException {
    Map<String, String> attributes = attributes();
    String name = attributes.remove("name");
    if (name == null) {
      throw error("<field> needs the attribute name");
    }
    commands.chargeValue(name.length());
    String operation = attributes.remove("update");
    if (operation != null) {
      throw UpdateCommands.atomicUpdate(name, operation);
    }
    String isNull = attributes.remove("null");
    attributes.forEach((option, value) -> commands.option(FIELD, option, value));
    InputValue value = new InputValue.Text(text());
    return new InputValue.Member(
        name, isNull != null && Parameters.parseFlag("null", isNull) ? InputValue.NULL : value);
  }

  private void readOptions(String command) {
    attributes().forEach((name, value) -> commands.option(command, name, value));
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return attributes;
  }

  /** Moves to the next element in the current one, or else to the end of that. */
  private boolean nextChild() throws XMLStreamException {
    while (xml.hasNext() && next() != XMLStreamConstants.END_ELEMENT) {
      if (xml.isStartElement()) {
        return true;
      } else if (xml.getEventType() == XMLStreamConstants.DTD) {
        throw error("A DOCTYPE is not allowed. Remove it, and write out its entities");
      } else if (isText() && !xml.isWhiteSpace()) {
        throw error("The text " + quote(xml.getText().strip()) + " is in no field, id or query");
      }
    }
    return false;
  }

  /** The text of the current element, which may hold no other. */
  private String text() throws XMLStreamException {
    String element = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    while (next() != XMLStreamConstants.END_ELEMENT) {
      if (xml.isStartElement()) {
        throw misplaced(element);
      } else if (isText()) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
    commands.chargeValue(text.length());
    return text.toString();
  }

  /** Charges the names that a body is free to choose. Any other unknown name is refused. */
  private int next() throws XMLStreamException {
    int event = xml.next();
    if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
      commands.retain(NAME_BYTES);
    } else if (event == XMLStreamConstants.START_ELEMENT && xml.getNamespaceCount() > 0) {
      commands.retain(3L * NAME_BYTES * xml.getNamespaceCount());
    }
    return event;
  }

  private boolean isText() {
    return xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA;
  }

  private InvalidSearchException misplaced(String parent) {
    return xml.getLocalName().equals(DOCUMENT) && (parent.equals(DOCUMENT) || parent.equals(FIELD))
        ? UpdateCommands.childDocument()
        : error("<%s> cannot hold the element %s".formatted(parent, quote(xml.getLocalName())));
  }

  private InvalidSearchException error(String problem) {
    return new InvalidSearchException(
        "Line %s of the XML: %s".formatted(xml.getLocation().getLineNumber(), problem));
  }
}
