package dev.cqlgate.cli.dsetool;

import dev.cqlgate.cli.files.InputFiles;
import dev.cqlgate.gateway.http.admin.CoreOptionsFile;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.schema.SchemaException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** The files that a command names. */
final class LocalFiles {
  private LocalFiles() {}

  static byte[] read(String path) {
    try {
      // Only some shells expand a tilde after "schema=".
      return InputFiles.read(
          Path.of(
              path.startsWith("~/") ? System.getProperty("user.home") + path.substring(1) : path));
    } catch (InvalidPathException e) {
      throw new StartupException("Cannot read " + path + ": " + e.getReason(), e);
    }
  }

  /** A YAML file of core options, in the form that coreOptionsInline takes. */
  static String coreOptions(String path) {
    try {
      return CoreOptionsFile.inline(path, read(path));
    } catch (SchemaException e) {
      throw new StartupException(String.valueOf(e.getMessage()), e);
    }
  }
}
