package dev.cqlgate.it.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One statement of a {@code cql} block or a cqlsh transcript in the manual.
 *
 * @param text the statement, with the comments before it
 * @param output the result that the page shows for it
 */
record Example(String text, Optional<Output> output) {
  /** What stands between the cells of a row, and between the names of columns. */
  static final String SEPARATOR = " | ";

  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(cql|console)\n(.*?)^ *```");
  private static final Pattern PROMPT = Pattern.compile("(?m)^cqlsh> (.*)\n((?:(?!cqlsh> ).*\n)*)");
  private static final Pattern CQLSH_TABLE =
      Pattern.compile("(?s)(.*?)\n[-+]+\n(.*)\n\\((\\d+) rows\\)");

  /** A semicolon with the rows shown after it, or text in which a semicolon ends no statement. */
  private static final Pattern PIECE =
      Pattern.compile(
          "(?is);((?:\\s*--> [^\n]*)*)|'[^']*'|\"[^\"]*\"|\\$\\$.*?\\$\\$|(?:--|//)[^\n]*|/\\*.*?\\*/"
              + "|\\bBEGIN\\s+(?:\\w+\\s+)?BATCH\\b.*?\\bAPPLY\\s+BATCH");

  private static final Pattern SHOWN_ROW = Pattern.compile("--> (.*)");
  private static final Pattern COMMENT_LINES = Pattern.compile("\\A(?:\\s*--[^\n]*)*\\s*");
  private static final Pattern FAILS = Pattern.compile("(?m)^\\s*-- fails: (.*)");
  private static final Pattern KEYSPACE =
      Pattern.compile("(?i)\\ACREATE KEYSPACE (?:IF NOT EXISTS )?(\\S+)");

  /**
   * A result as a page shows it.
   *
   * @param header the names of the columns, if the page shows them
   */
  record Output(Optional<String> header, List<String> rows) {}

  static List<Example> in(String markdown) {
    List<Example> examples = new ArrayList<>();
    for (MatchResult block : BLOCK.matcher(markdown).results().toList()) {
      examples.addAll(
          block.group(1).equals("cql") ? inScript(block.group(2)) : inTranscript(block.group(2)));
    }
    return examples.stream().filter(example -> !example.statement().isEmpty()).toList();
  }

  String statement() {
    return COMMENT_LINES.matcher(text).replaceFirst("");
  }

  /** The words after {@code -- fails:}, which the statement's error must hold. */
  Optional<List<String>> failure() {
    return firstGroup(FAILS.matcher(text)).map(words -> List.of(words.strip().split(" +")));
  }

  boolean isSelect() {
    return statement().regionMatches(true, 0, "SELECT", 0, 6);
  }

  Optional<String> createdKeyspace() {
    return firstGroup(KEYSPACE.matcher(statement()));
  }

  private static List<Example> inScript(String script) {
    List<Example> examples = new ArrayList<>();
    int start = 0;
    for (MatchResult piece : PIECE.matcher(script).results().toList()) {
      if (piece.group(1) != null) {
        examples.add(
            new Example(script.substring(start, piece.start(1)), shownRows(piece.group(1))));
        start = piece.end();
      }
    }
    examples.add(new Example(script.substring(start), Optional.empty()));
    return examples;
  }

  private static Optional<Output> shownRows(String comments) {
    List<String> rows = SHOWN_ROW.matcher(comments).results().map(row -> row.group(1)).toList();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Output(Optional.empty(), rows.equals(List.of("no rows")) ? List.of() : rows));
  }

  private static List<Example> inTranscript(String transcript) {
    return PROMPT
        .matcher(transcript)
        .results()
        .map(typed -> new Example(typed.group(1), Optional.of(cqlshOutput(typed.group(2).strip()))))
        .toList();
  }

  /** Reads a table as cqlsh prints it. Where cqlsh prints nothing, the result has no columns. */
  private static Output cqlshOutput(String printed) {
    if (printed.isEmpty()) {
      return new Output(Optional.of(""), List.of());
    }
    Matcher table = CQLSH_TABLE.matcher(printed);
    if (!table.matches()) {
      throw new AssertionError("This is not a table as cqlsh prints it:\n" + printed);
    }
    List<String> rows = table.group(2).strip().lines().map(Example::withoutPadding).toList();
    if (rows.size() != Integer.parseInt(table.group(3))) {
      throw new AssertionError("The count of rows is wrong:\n" + printed);
    }
    return new Output(Optional.of(withoutPadding(table.group(1))), rows);
  }

  private static String withoutPadding(String line) {
    return line.strip().replaceAll(" +\\| +", SEPARATOR);
  }

  private static Optional<String> firstGroup(Matcher matcher) {
    return matcher.results().findFirst().map(found -> found.group(1));
  }
}
