package dev.cqlgate.cli.dsetool;

import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.version.BuildVersion;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The entry point of {@code bin/dsetool}. */
@Command(
    name = "dsetool",
    description = "Manage search indexes through a gateway, with the commands of DSE's dsetool.",
    customSynopsis = "dsetool [OPTIONS] COMMAND KEYSPACE.TABLE [key=value ...]",
    footerHeading = "%nCommands:%n",
    sortOptions = false,
    usageHelpWidth = 100)
public final class DseTool {
  private static final int FAILED = 1;

  @Mixin private ConnectionOptions connection = new ConnectionOptions();

  @Option(
      names = {"--all", "--progress"},
      hidden = true)
  private boolean statusDetails;

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  private boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  private boolean version;

  @Parameters(hidden = true)
  private List<String> words = new ArrayList<>();

  private DseTool() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments, System.out, System.err));
  }

  /** Runs one command. The exit code is 1 where it fails, and 2 where it is written wrongly. */
  public static int run(String[] arguments, PrintStream out, PrintStream err) {
    DseTool tool = new DseTool();
    CommandLine line = new CommandLine(tool).setExpandAtFiles(false);
    try {
      line.parseArgs(arguments);
      tool.execute(line, out, err);
      return ExitCode.OK;
    } catch (CommandLine.ParameterException | UsageException mistake) {
      err.println("dsetool: " + mistake.getMessage() + ". See dsetool --help");
      return ExitCode.USAGE;
    } catch (StartupException failure) {
      err.println("dsetool: " + failure.getMessage());
      return FAILED;
    } finally {
      out.flush();
    }
  }

  private void execute(CommandLine line, PrintStream out, PrintStream err) {
    if (version) {
      out.println("dsetool of cqlgate " + BuildVersion.current());
    } else if (help || words.isEmpty() || words.get(0).equals("help")) {
      line.getCommandSpec().usageMessage().footer(Verb.synopses());
      out.print(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
    } else {
      Invocation invocation = Invocation.parse(words);
      if (statusDetails && invocation.verb() != Verb.CORE_INDEXING_STATUS) {
        throw new UsageException("--all and --progress belong to core_indexing_status");
      }
      new CoreCommands(connection.open(err), out, err).run(invocation);
    }
  }
}
