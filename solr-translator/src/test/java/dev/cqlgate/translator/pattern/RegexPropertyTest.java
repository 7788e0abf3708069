package dev.cqlgate.translator.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.RegExp;
import org.junit.jupiter.api.Test;

/** What Solr gets for a regular expression matches the texts that the expression matches. */
class RegexPropertyTest {
  private static final String[] ATOMS =
      "a b é É ς . \\d \\W \\s \\h \\R \\. \\x41 \\u00e9 \\x{1F600} \\0101 \\t \\Qa.\\E [ab] [^a] [a-é&&[^b]] []a] [\\\\-b] [!-1] [\\w-] [^\\D1] \\p{Lu} \\P{L} \\pN \\p{IsGreek} \\p{Alpha} 😀 @ ~ & < # \" / (?i) (?-i) (?iu) (?U)"
          .split(" ");
  private static final String[] LUCENE_ATOMS =
      "a b ab . @ # [ab] [^a] \\d \\W \"a.\" <1-12> () [)] \\(".split(" ");
  private static final String[] QUANTIFIERS = {"", "", "", "*", "+", "?", "{2}", "{0,2}", "{1,}"};
  private static final String[] LETTERS =
      "a a b b A é É ς Σ σ 1 2 _ - ] . 😀 @ ~ & < # \" / ( ) \t \n \u00a0".split(" ");

  private final Random random = new Random(11);

  @Test
  void javasSyntaxMatchesAsJavaDoes() {
    int matches = 0;
    for (int i = 0; i < 300; i++) {
      String regex = expression(ATOMS, List.of("(", "(?:", "(?i:"), "|", 2);
      Pattern java = Pattern.compile(regex, Pattern.DOTALL);
      matches += compare(regex, JavaRegexParser.parse(regex), text -> java.matcher(text).matches());
    }
    assertThat(matches).isGreaterThan(1000);
  }

  @Test
  void lucenesSyntaxMatchesAsLucene9Does() {
    int matches = 0;
    for (int i = 0; i < 300; i++) {
      String regex = expression(LUCENE_ATOMS, List.of("(", "~("), i % 2 == 0 ? "|" : "&", 1);
      Automaton lucene = compile(regex, RegExp.ALL);
      matches += compare(regex, LuceneRegexParser.parse(regex), text -> accepts(lucene, text));
    }
    assertThat(matches).isGreaterThan(1000);
  }

  /** Solr 10 reads an expression without the flag for complements. */
  private int compare(String written, Regex regex, Predicate<String> expected) {
    FieldRegex translated = new FieldRegex(regex, Optional.empty(), new PatternBudget());
    String sent = translated.asLucene();
    Automaton solr = compile(sent.substring(1, sent.length() - 1), RegExp.ALL & ~RegExp.COMPLEMENT);
    int matches = 0;
    for (int i = 0; i < 200; i++) {
      String text =
          Stream.generate(() -> pick(LETTERS))
              .limit(random.nextInt(4))
              .collect(Collectors.joining());
      assertThat(accepts(solr, text))
          .as("%s on '%s'", written, text)
          .isEqualTo(expected.test(text))
          .isEqualTo(translated.matches(text));
      matches += expected.test(text) ? 1 : 0;
    }
    return matches;
  }

  private static Automaton compile(String regex, int syntax) {
    return Operations.determinize(
        new RegExp(regex, syntax).toAutomaton(), Operations.DEFAULT_DETERMINIZE_WORK_LIMIT);
  }

  private static boolean accepts(Automaton automaton, String text) {
    return automaton.getNumStates() > 0 && Operations.run(automaton, text);
  }

  private String expression(String[] atoms, List<String> openings, String operator, int depth) {
    StringBuilder regex = new StringBuilder();
    for (int parts = 1 + random.nextInt(3); parts > 0; parts--) {
      String atom =
          depth > 0 && random.nextInt(4) == 0
              ? openings.get(random.nextInt(openings.size()))
                  + expression(atoms, openings, operator, depth - 1)
                  + ")"
              : pick(atoms);
      boolean flags = atom.matches("\\(\\?[-a-zU]+\\)");
      regex
          .append(atom)
          .append(flags ? "" : pick(QUANTIFIERS))
          .append(parts > 1 && random.nextInt(3) == 0 ? operator : "");
    }
    return regex.toString();
  }

  private String pick(String[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
