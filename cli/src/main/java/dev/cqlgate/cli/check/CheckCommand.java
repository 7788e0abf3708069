package dev.cqlgate.cli.check;

import dev.cqlgate.cli.files.InputFiles;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.compile.IndexCheck;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import dev.cqlgate.types.text.TextFiles;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code cqlgate check}. */
@Command(
    name = "check",
    description = "Tell what would come of a schema.xml and solrconfig.xml. Needs no server.",
    footer =
        "%nExit status: 0 if the index could be created, 1 if not, 2 if a file cannot be read.")
public final class CheckCommand implements Callable<Integer> {
  private static final int UNFIT = 1;

  @Spec private @Nullable CommandSpec command;

  @Option(
      names = "--schema",
      paramLabel = "FILE",
      required = true,
      description = "The schema.xml. Stop words and other side files are looked for beside it.")
  private @Nullable Path schema;

  @Option(names = "--solrconfig", paramLabel = "FILE", description = "The solrconfig.xml.")
  private @Nullable Path solrconfig;

  @Option(
      names = "--table",
      paramLabel = "FILE.cql",
      description =
          "A script or dump with the CREATE TABLE. Without one, the table that the schema implies is printed.")
  private @Nullable Path script;

  @Option(
      names = "--mapping-version",
      paramLabel = "N",
      defaultValue = "2",
      description =
          "The gateway's dseTypeMappingVersion, which counts where solrconfig.xml names none. Default: ${DEFAULT-VALUE}.")
  private int mappingVersion;

  @Override
  public Integer call() {
    PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
    try {
      List<TableShape> tables =
          script == null
              ? List.of()
              : TableScript.read(script.toString(), TextFiles.decode(InputFiles.read(script)));
      IndexCheck check = IndexCheck.of(this::resource, tables, fallback());
      out.print(CheckText.of(check, tables.size()));
      return check.failure().isEmpty() ? ExitCode.OK : UNFIT;
    } catch (SchemaException e) {
      out.print(CheckText.verdict(Optional.ofNullable(e.getMessage())));
      return UNFIT;
    } finally {
      out.flush();
    }
  }

  private TypeMapping fallback() {
    try {
      return TypeMapping.of(mappingVersion);
    } catch (IllegalArgumentException e) {
      throw new StartupException("--mapping-version: " + e.getMessage(), e);
    }
  }

  private Optional<byte[]> resource(String name) {
    Path schemaFile = Objects.requireNonNull(schema);
    Optional<Path> file =
        switch (name) {
          case IndexResources.SCHEMA -> Optional.of(schemaFile);
          case IndexResources.CONFIG -> Optional.ofNullable(solrconfig);
          default -> Optional.of(schemaFile.resolveSibling(name)).filter(Files::isRegularFile);
        };
    return file.map(InputFiles::read);
  }
}
