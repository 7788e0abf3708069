package dev.cqlgate.types.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
  private static final String TEXT = "<?xml version='1.0' encoding='UTF-8'?>\n<a>\n  café\n</a>\n";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void unicodeIsReadWithOrWithoutAMarkWhateverItDeclares(String encoding) {
    assertThat(TextFiles.decode(TEXT.getBytes(Charset.forName(encoding)))).isEqualTo(TEXT);
    assertThat(TextFiles.decode(("\uFEFF" + TEXT).getBytes(Charset.forName(encoding))))
        .isEqualTo(TEXT);
  }

  @Test
  void otherBytesAreWindows1252() {
    assertThat(TextFiles.decode((TEXT + "€").getBytes(Charset.forName("windows-1252"))))
        .isEqualTo(TEXT + "€");
  }

  @Test
  void oneWindows1252ByteDoesNotSpoilAFileOfUtf8() {
    byte[] bytes = "größe caf?".getBytes(UTF_8);
    bytes[bytes.length - 1] = (byte) 0xE9;

    assertThat(TextFiles.decode(bytes)).isEqualTo("größe café");
  }

  @Test
  void windows1252BytesThatHappenToBeValidUtf8StayWindows1252() {
    String german = "„Grüße vom Fuß“";

    assertThat(TextFiles.decode(german.getBytes(Charset.forName("windows-1252"))))
        .isEqualTo(german);
  }

  @Test
  void aDeclaredCodePageCountsUntilTheFileIsSavedAsUnicode() {
    String russian = "<?xml version=\"1.0\" encoding=\"windows-1251\"?><a>чай</a>";

    assertThat(TextFiles.decode(russian.getBytes(Charset.forName("windows-1251"))))
        .isEqualTo(russian);
    assertThat(TextFiles.decode(russian.getBytes(UTF_8))).isEqualTo(russian);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\r", "\r\r\n"})
  void everyLineEndIsANewline(String lineEnd) {
    assertThat(TextFiles.decode(TEXT.replace("\n", lineEnd).getBytes(UTF_8))).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a", "ab", "abc"})
  void aFileMayBeShorterThanAMark(String text) {
    assertThat(TextFiles.decode(text.getBytes(UTF_8))).isEqualTo(text);
  }
}
