package dev.cqlgate.schema.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.schema.SchemaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XmlTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <?xml version='1.0'?>~<a>~  <b></a>                      | line 3, column 8
          <a>~<b c=d/></a>                                         | line 2, column 6
          <a>~~fish & chips</a>                                    | line 3, column 7
          <!DOCTYPE a [<!ENTITY e SYSTEM 'other.xml'>]><a>&e;</a>  | external entity e
          <!DOCTYPE a SYSTEM 'other.dtd'><a>&e;</a>                | entity e is not declared
          <a><xi:include href='other.xml'/></a>                    | Paste the included text
          ~                                                        | is empty
          <b/>                                                     | <b> instead of <a>
          """)
  void anErrorHasItsLineAndColumn(String text, String message) {
    assertThatThrownBy(() -> XmlReader.read("a.xml", text.replace('~', '\n'), "a"))
        .isInstanceOf(SchemaException.class)
        .hasMessageStartingWith("a.xml")
        .hasMessageContaining(message);
  }

  @Test
  void entitiesOfTheFileItselfWorkWithinBounds() {
    String small = "<!DOCTYPE a [<!ENTITY e 'tea'>]><a>&e;</a>";
    String huge =
        "<!DOCTYPE a [<!ENTITY e '%s'>]><a>%s</a>".formatted("x".repeat(10_000), "&e;".repeat(200));

    assertThat(XmlReader.read("a.xml", small).text()).isEqualTo("tea");
    assertThatThrownBy(() -> XmlReader.read("a.xml", huge)).isInstanceOf(SchemaException.class);
  }

  @Test
  void nestingIsBounded() {
    assertThatThrownBy(() -> XmlReader.read("a.xml", "<a>".repeat(1000)))
        .hasMessageContaining("nested more than");
  }

  @Test
  void usersTextStaysText() {
    String text = "\"/><lib dir='x'/> & \t\n ]]> 😀";
    Element element = Element.named("a").with("b", text).plus(Element.named("c").withText(text));

    assertThat(XmlReader.read("a.xml", XmlWriter.write(element))).isEqualTo(element);
    assertThatThrownBy(() -> XmlWriter.write(element.with("b='x' c", "")))
        .isInstanceOf(SchemaException.class);
    assertThatThrownBy(() -> XmlWriter.write(element.withText("\0")))
        .hasMessageContaining("U+0000");
  }

  @Test
  void commentsSurviveAnEdit() {
    Element edited = XmlReader.read("a.xml", "<a><!-- why --><b/></a>").plus(Element.named("c"));

    assertThat(XmlWriter.write(edited)).endsWith("<a>\n  <!-- why -->\n  <b/>\n  <c/>\n</a>\n");
  }
}
