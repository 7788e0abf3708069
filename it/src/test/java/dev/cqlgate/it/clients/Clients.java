package dev.cqlgate.it.clients;

import dev.cqlgate.it.fixture.Checkout;
import dev.cqlgate.it.fixture.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Installs each client under {@code target}, and gives the command that runs it. */
final class Clients {
  private static final Path SOURCES = Path.of("clients").toAbsolutePath();
  private static final Path INSTALLED = Path.of("target", "clients").toAbsolutePath();

  /** The Maven that runs the tests, or the wrapper where an IDE runs them. */
  private static final Path MAVEN =
      Optional.ofNullable(System.getProperty("maven.home"))
          .map(home -> Path.of(home, "bin", "mvn"))
          .orElse(Checkout.path("mvnw"));

  private static final Set<List<Object>> SUCCEEDED = new HashSet<>();

  private Clients() {}

  static List<Object> cqlsh() {
    return List.of(pythonTools("python").resolve("cqlsh"));
  }

  static List<Object> python() {
    return python(SOURCES.resolve("python/tour.py"));
  }

  static List<Object> python(Path script) {
    return List.of(pythonTools("python").resolve("python"), script);
  }

  static List<Object> node() throws IOException {
    Path folder = Files.createDirectories(INSTALLED.resolve("node"));
    for (String file : List.of("package.json", "tour.js")) {
      Files.copy(
          SOURCES.resolve("node").resolve(file),
          folder.resolve(file),
          StandardCopyOption.REPLACE_EXISTING);
    }
    run(List.of("npm", "install", "--no-audit", "--no-fund", "--prefix", folder));
    return List.of("node", folder.resolve("tour.js"));
  }

  static List<Object> gocql() {
    Path program = INSTALLED.resolve("gocql-tour");
    run(
        List.of(
            "env", "-C", SOURCES.resolve("go"), "go", "build", "-buildvcs=false", "-o", program));
    return List.of(program);
  }

  static List<Object> java3() throws IOException {
    return java(classPathOfModule("java3"), "dev.cqlgate.clients.Tour");
  }

  static List<Object> solrj8() throws IOException {
    return java(classPathOfModule("solrj8"), "dev.cqlgate.clients.solrj.SolrTour");
  }

  static List<Object> pysolr() {
    return python(SOURCES.resolve("python/solr_tour.py"));
  }

  static List<Object> springData() throws IOException {
    return java(classPathOfModule("spring"), "dev.cqlgate.clients.spring.Tour");
  }

  static List<Object> dsbulk() throws IOException {
    return java(fetchJars("dsbulk"), "com.datastax.oss.dsbulk.runner.DataStaxBulkLoader");
  }

  /** The program that {@link Spark} talks to. */
  static List<Object> spark() throws IOException {
    return List.of(
        pythonTools("spark").resolve("python"),
        SOURCES.resolve("spark/shell.py"),
        fetchJars("spark"));
  }

  /** Runs a command that must succeed, and gives all that it printed. */
  static String run(List<Object> command, Object... arguments) {
    return Program.start(Stream.concat(command.stream(), Arrays.stream(arguments)).toArray())
        .awaitExit(0);
  }

  private static List<Object> java(String classPath, String mainClass) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-cp",
        classPath,
        mainClass);
  }

  /** Maven has built it, because the profile that runs these tests has it as a module. */
  private static String classPathOfModule(String client) throws IOException {
    Path target = SOURCES.resolve(client).resolve("target");
    return target.resolve("classes")
        + File.pathSeparator
        + Files.readString(target.resolve("classpath"));
  }

  /** Fetches the jars that a client's {@code pom.xml} lists, and gives their class path. */
  private static String fetchJars(String client) throws IOException {
    Path classPath = INSTALLED.resolve(client + ".classpath");
    runOnce(
        MAVEN,
        "--batch-mode",
        "--quiet",
        "--file=" + SOURCES.resolve(client).resolve("pom.xml"),
        "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
        "-Dmdep.outputFile=" + classPath);
    return Files.readString(classPath);
  }

  /** Installs a client's {@code requirements.txt}, and gives the folder of its programs. */
  private static Path pythonTools(String client) {
    Path tools = INSTALLED.resolve(client).resolve("bin");
    if (!Files.exists(tools.resolve("pip"))) {
      run(List.of("python3", "-m", "venv", tools.getParent()));
    }
    runOnce(
        tools.resolve("pip"), "install", "-r", SOURCES.resolve(client).resolve("requirements.txt"));
    return tools;
  }

  private static void runOnce(Object... words) {
    List<Object> command = List.of(words);
    if (!SUCCEEDED.contains(command)) {
      run(command);
      SUCCEEDED.add(command);
    }
  }
}
