package dev.cqlgate.cli;

import dev.cqlgate.gateway.settings.SettingsLoader;
import java.io.PrintWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Checks settings without starting anything, as an operator would before a restart. */
@Command(
    name = "settings",
    description = "Checks the settings that serve would use, and prints each with its source.")
final class SettingsCommand implements Runnable {
  @Spec private @Nullable CommandSpec spec;
  @Mixin private SettingsFlags flags = new SettingsFlags();

  @Override
  public void run() {
    SettingsLoader settings = flags.gather(System.getenv());
    settings.load();
    PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
    settings.describe().forEach(out::println);
    out.flush();
  }
}
