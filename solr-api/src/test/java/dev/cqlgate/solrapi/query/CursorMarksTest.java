package dev.cqlgate.solrapi.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CursorMarksTest {
  private final CursorMarks marks = new CursorMarks("price asc");

  @Test
  void readsWhatItWrote() {
    List<Object> values = Arrays.asList(1.5f, 2.5, 3, 1L << 60, -4L, "x".repeat(99), null);

    assertThat(marks.read(marks.write(CursorMarks.javabin(values)))).isEqualTo(values);
  }

  @Test
  void refusesAMarkOfAnotherOrderOrWithMoreThanPlainValues() {
    byte[] hugeList = {2, (byte) 0x9f, -1, -1, -1, -1, 3};
    for (String mark :
        List.of(
            "",
            "no mark",
            new CursorMarks("price desc").write(CursorMarks.javabin(List.of(1))),
            marks.write(hugeList),
            marks.write(CursorMarks.javabin(List.of(List.of(1)))),
            marks.write(CursorMarks.javabin(List.of(new byte[1]))))) {
      assertThatThrownBy(() -> marks.read(mark))
          .isInstanceOf(InvalidSearchException.class)
          .hasMessageContaining("cursorMark");
    }
  }
}
