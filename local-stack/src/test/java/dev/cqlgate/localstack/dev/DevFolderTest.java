package dev.cqlgate.localstack.dev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevFolderTest {
  @TempDir Path folder;

  @Test
  void opensAFolderOfFormatOne() throws IOException {
    Files.writeString(folder.resolve("format"), "cqlgate dev folder, format 1\n");
    Path data = Files.createDirectories(folder.resolve("cassandra/data"));

    DevFolder.claim(folder).close();

    assertThat(data).exists();
  }

  @Test
  void refusesALaterFormat() throws IOException {
    Files.writeString(folder.resolve("format"), "cqlgate dev folder, format 2\n");
    assertThatThrownBy(() -> DevFolder.claim(folder)).hasMessageContainingAll("format 2", "--dir");
  }

  @Test
  void refusesAFolderWithAnotherCassandraInIt() throws IOException {
    Files.createDirectory(folder.resolve("cassandra"));
    assertThatThrownBy(() -> DevFolder.claim(folder)).hasMessageContaining("not made by cqlgate");
    assertThat(folder.toFile().list()).containsExactly("cassandra");
  }

  @Test
  void refusesAFile() throws IOException {
    Path file = Files.createFile(folder.resolve("notes"));
    assertThatThrownBy(() -> DevFolder.claim(file)).hasMessageContainingAll("notes", "--dir");
  }
}
