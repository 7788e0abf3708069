package dev.cqlgate.it.stack;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Checkout;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The project's pages of documentation, and the output of commands that they show. */
final class Manual {
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (.*)\n((?:(?!\\$ |```).*\n)*)");
  private static final Pattern ELLIPSIS = Pattern.compile("...", Pattern.LITERAL);

  /** A shell command on a page, and the lines that the page shows after it. */
  record Transcript(String command, List<String> output) {}

  private Manual() {}

  static Stream<String> pages() {
    return Stream.concat(
        Stream.of("README.md", "CONTRIBUTING.md", "SECURITY.md"),
        Checkout.list("docs", ".md").stream());
  }

  static Stream<Transcript> transcripts() {
    return pages()
        .flatMap(page -> COMMAND.matcher(Checkout.text(page)).results())
        .map(found -> new Transcript(found.group(1), found.group(2).lines().toList()));
  }

  /** The transcript whose command starts with these words. */
  static Transcript transcript(String words) {
    return transcripts()
        .filter(transcript -> transcript.command().startsWith(words))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No page shows the command " + words));
  }

  /** Asserts that the lines are those that a page shows, in which {@code ...} is any text. */
  static void assertShown(String source, List<String> actual, List<String> shown) {
    List<String> abridged = new ArrayList<>(actual);
    for (int i = 0; i < Math.min(actual.size(), shown.size()); i++) {
      String pattern =
          Stream.of(ELLIPSIS.split(shown.get(i), -1)).map(Pattern::quote).collect(joining(".*"));
      if (actual.get(i).matches(pattern)) {
        abridged.set(i, shown.get(i));
      }
    }
    assertThat(abridged).as("%s", source).containsExactlyElementsOf(shown);
  }
}
