package dev.cqlgate.cli;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.Engine;
import dev.cqlgate.gateway.Gateway;
import dev.cqlgate.gateway.upstream.UpstreamConnection;
import dev.cqlgate.gateway.upstream.UpstreamSession;
import dev.cqlgate.write.WriteService;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
  /** Each module's package, and those of the modules that it may use. */
  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          entry("cql", ""),
          entry("types", ""),
          entry("schema", "types"),
          entry("translator", "cql types schema"),
          entry("protocol", "types"),
          entry("concurrent", ""),
          entry("solr", "concurrent"),
          entry("catalog", "types schema concurrent solr"),
          entry("indexer", "types schema concurrent solr catalog"),
          entry("session", "cql types concurrent"),
          entry("search", "cql types schema translator concurrent solr catalog session"),
          entry("write", "cql types schema concurrent catalog indexer session"),
          entry("solrapi", "cql types schema translator concurrent catalog session search write"),
          entry(
              "gateway",
              "cql types schema translator protocol concurrent solr catalog indexer session search write solrapi"),
          entry("cli", "cql types schema indexer gateway"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.cqlgate");

  @Test
  void modulesUseOnlyThoseBelowThem() {
    LayeredArchitecture modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String module : MAY_USE.keySet()) {
      modules = modules.layer(module).definedBy(packages(module));
    }
    for (Map.Entry<String, String> module : MAY_USE.entrySet()) {
      modules =
          module.getValue().isEmpty()
              ? modules.whereLayer(module.getKey()).mayNotAccessAnyLayer()
              : modules
                  .whereLayer(module.getKey())
                  .mayOnlyAccessLayers(module.getValue().split(" ", -1));
    }
    modules.ensureAllClassesAreContainedInArchitecture().check(PRODUCT);
  }

  @Test
  void theServicesKnowNoProtocol() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("session", "search", "write", "solrapi"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "com.datastax.oss.protocol..", "io.netty.channel..", "io.netty.handler..")
        .check(PRODUCT);
  }

  @Test
  void thePortsDoNotKnowEachOther() {
    slices()
        .matching("dev.cqlgate.gateway.(cql|http)..")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
  }

  /** The service account's session could search and write without the user's permissions. */
  @Test
  void theServicesRunAsTheirUser() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("session", "search", "write", "solrapi"))
        .should()
        .dependOnClassesThat()
        .areAssignableTo(CqlSession.class)
        .check(PRODUCT);
  }

  @Test
  void onlyTheWriteServiceWritesInAUsersSession() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(WriteService.class)
        .should()
        .accessTargetWhere(target(nameMatching("writeUnjournalled")))
        .check(PRODUCT);
  }

  /** The relay's statements have all passed the router, which gives writes to the write service. */
  @Test
  void onlyTheRelaySendsRawRequests() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("gateway.cql.relay", "gateway.upstream"))
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(UpstreamConnection.class, UpstreamSession.class)
        .check(PRODUCT);
  }

  @Test
  void onlyTheWiringSeesAllServices() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Gateway.class, Engine.class)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Engine.class)
        .check(PRODUCT);
  }

  /** Exempt are CQL's clock functions, and the translator's estimate of a date range from NOW. */
  @Test
  void timeComesFromTheInjectedClock() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Clock.class)
        .and()
        .doNotHaveSimpleName("NativeFunctions")
        .and()
        .doNotHaveSimpleName("BucketLimits")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(PRODUCT);
  }

  /** Error Prone then checks that each lock is held where it must be. */
  @Test
  void threadSafeClassesNameTheLockOfEachMutableField() {
    fields()
        .that()
        .areDeclaredInClassesThat()
        .areAnnotatedWith(ThreadSafe.class)
        .and()
        .areNotFinal()
        .and()
        .doNotHaveModifier(JavaModifier.VOLATILE)
        .should()
        .beAnnotatedWith(GuardedBy.class)
        .check(PRODUCT);
    methods()
        .that()
        .haveModifier(JavaModifier.SYNCHRONIZED)
        .should()
        .beDeclaredInClassesThat()
        .areAnnotatedWith(ThreadSafe.class)
        .check(PRODUCT);
  }

  @Test
  void aClassNameHasOneMeaning() {
    assertThat(
            PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void noPackagesReachIntoEachOther() {
    slices().matching("dev.cqlgate.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theGrammarAndTheTranslatorDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("cql", "translator"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.net..",
            "java.nio.channels..",
            "java.nio.file..",
            "io.netty..",
            "org.apache.solr.client.solrj.impl..",
            "com.datastax.oss.driver.api.core.cql..")
        .check(PRODUCT);
  }

  /** Cassandra repairs what such a read finds, and so writes tombstones over cells with a TTL. */
  @Test
  void nothingReadsAsOfAnotherTime() {
    noClasses()
        .should()
        .accessTargetWhere(target(nameMatching("(set|with)NowInSeconds")))
        .check(PRODUCT);
  }

  /**
   * A serial read commits a conditional write that was left half done, with a new timestamp, which
   * can undo later writes.
   */
  @Test
  void onlyTheCatalogsOwnTableIsReadSerially() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.cqlgate.catalog..")
        .should()
        .accessFieldWhere(target(nameMatching("(LOCAL_)?SERIAL")))
        .check(PRODUCT);
  }

  private static String[] packages(String... names) {
    return Stream.of(names).map(name -> "dev.cqlgate." + name + "..").toArray(String[]::new);
  }
}
