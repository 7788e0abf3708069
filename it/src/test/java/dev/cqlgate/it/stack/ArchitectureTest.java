package dev.cqlgate.it.stack;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final String GRAMMAR = "dev.cqlgate.cql..";
  private static final String TYPES = "dev.cqlgate.types..";
  private static final String TEMPLATES = "dev.cqlgate.schema..";
  private static final String TRANSLATOR = "dev.cqlgate.translator..";
  private static final String INDEXER = "dev.cqlgate.indexer..";
  private static final String GATEWAY = "dev.cqlgate.gateway..";
  private static final String LOCAL_STACK = "dev.cqlgate.localstack..";

  private static final Pattern NOT_PRODUCT =
      Pattern.compile(".*/dev/cqlgate/(it|bench|clients)/[^!]*");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.matches(NOT_PRODUCT))
          .importPackages("dev.cqlgate");

  @Test
  void modulesUseOnlyThoseBelowThem() {
    LayeredArchitecture modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String module :
        new String[] {GRAMMAR, TYPES, TEMPLATES, TRANSLATOR, INDEXER, GATEWAY, LOCAL_STACK}) {
      modules = modules.layer(module).definedBy(module);
    }
    modules = modules.whereLayer(GRAMMAR).mayNotAccessAnyLayer();
    modules = modules.whereLayer(TYPES).mayNotAccessAnyLayer();
    modules = modules.whereLayer(TEMPLATES).mayOnlyAccessLayers(TYPES);
    modules = modules.whereLayer(TRANSLATOR).mayOnlyAccessLayers(GRAMMAR, TYPES, TEMPLATES);
    modules = modules.whereLayer(INDEXER).mayOnlyAccessLayers(TYPES, TEMPLATES);
    modules = modules.whereLayer(GATEWAY).mayNotBeAccessedByAnyLayer();
    modules = modules.whereLayer(LOCAL_STACK).mayNotAccessAnyLayer();
    modules = modules.whereLayer(LOCAL_STACK).mayNotBeAccessedByAnyLayer();
    modules.ensureAllClassesAreContainedInArchitecture().check(PRODUCT);
  }

  @Test
  void noPackagesReachIntoEachOther() {
    slices().matching("dev.cqlgate.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theGrammarAndTheTranslatorDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAnyPackage(GRAMMAR, TRANSLATOR)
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
        .resideOutsideOfPackage("dev.cqlgate.indexer.catalog..")
        .should()
        .accessFieldWhere(target(nameMatching("(LOCAL_)?SERIAL")))
        .check(PRODUCT);
  }
}
