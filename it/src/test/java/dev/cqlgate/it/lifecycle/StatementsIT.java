package dev.cqlgate.it.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The statements that manage an index. Tests that leave the active index as it is share one. */
class StatementsIT {
  private static TestGateway gateway;
  private static String keyspace;
  private static Operator pets;

  @BeforeAll
  static void createIndex() {
    gateway = Backends.plain().gateway();
    keyspace = Backends.plain().newKeyspace();
    pets = table("pets").withPets();
    pets.run(
        "CREATE SEARCH INDEX ON $T WITH COLUMNS name {copyField: true}, kg {docValues: true}"
            + " AND PROFILES spaceSavingSlowTriePrecision"
            + " AND CONFIG {autoCommitTime: 400, defaultQueryField: 'name'} AND OPTIONS {reindex: true}");
    pets.commit();
  }

  @AfterAll
  static void dropKeyspace() {
    pets.run("DROP KEYSPACE $K");
  }

  private static Operator table(String name) {
    return Operator.of(gateway, keyspace, name);
  }

  @Test
  void everyClauseOfCreateTakesEffect() {
    assertThat(pets.find("cat")).containsExactly(1);
    assertThat(pets.find("kg:[10 TO *]")).containsExactly(2);
    pets.refused("SELECT id FROM $T WHERE solr_query = 'note:shy'", "note");
    assertThat(pets.file("ACTIVE", "SCHEMA")).contains("precisionStep=\"0\"", "<copyField");
    assertThat(pets.file("ACTIVE", "CONFIG")).contains("<maxTime>400</maxTime>");
  }

  @Test
  void aSecondCreateIsAnErrorUnlessItSaysIfNotExists() {
    String before = pets.file("ACTIVE", "SCHEMA");
    pets.refused("CREATE SEARCH INDEX ON $T", "already exists");
    pets.run("CREATE SEARCH INDEX IF NOT EXISTS ON $T");
    assertThat(pets.file("ACTIVE", "SCHEMA")).isEqualTo(before);
  }

  @Test
  void aFaultyCreateNamesItsFaultAndLeavesNoIndex() {
    Operator bare = table("bare").withPets();
    bare.refused("CREATE SEARCH INDEX ON $T WITH COLUMNS nmae", "nmae");
    bare.refused("CREATE SEARCH INDEX ON $T WITH COLUMNS name {indxed: true}", "indxed", "indexed");
    bare.refused("CREATE SEARCH INDEX ON $T WITH PROFILES tiny", "tiny", "spaceSavingAll");
    bare.refused("CREATE SEARCH INDEX ON $T WITH CONFIG {autoCommitTime: 'soon'}", "soon");
    bare.refused(
        "CREATE SEARCH INDEX ON $T WITH CONFIG {typeMappingVersion: 3}", "typeMappingVersion");
    bare.refused("CREATE SEARCH INDEX ON $T WITH OPTIONS {reindx: true}", "reindx", "reindex");
    bare.refused("CREATE SEARCH INDEX ON $K.absent", "absent", "does not exist");
    bare.refused("CREATE SEARCH INDEX ON bare", "keyspace");
    bare.refused(
        "CREATE SEARCH INDEX ON " + gateway.settings().cassandra().keyspace() + ".definitions",
        "own keyspace");

    for (String verb : List.of("RELOAD", "REBUILD", "COMMIT", "DROP")) {
      bare.refused(verb + " SEARCH INDEX ON $T", "no search index");
    }
    bare.refused("ALTER SEARCH INDEX SCHEMA ON $T ADD FIELD kg", "no search index");
    bare.refused("LIST ACTIVE SEARCH INDEX SCHEMA ON $T", "no search index");
    bare.refused("DESCRIBE PENDING SEARCH INDEX CONFIG ON $T", "no search index");
    bare.run("DROP SEARCH INDEX IF EXISTS ON $T");
    bare.run("DROP SEARCH INDEX IF EXISTS ON $K.absent");
    assertThat(bare.run("LIST SEARCH INDEXES ON $T")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "field[@name='kg']@type",
        "fields.field[name='kg'] type",
        "field[name='kg'].type",
        "$$field[@name='kg']@type$$"
      })
  void anInvalidReloadLeavesTheActiveIndexAnswering(String typeOfKg) {
    String active = pets.file("ACTIVE", "SCHEMA");
    try {
      pets.run("ALTER SEARCH INDEX SCHEMA ON $T SET " + typeOfKg + " = 'Unheard'");
      assertThat(pets.file("PENDING", "SCHEMA")).contains("Unheard");
      pets.refused("RELOAD SEARCH INDEX ON $T", "kg", "Unheard");
      assertThat(pets.file("ACTIVE", "SCHEMA")).isEqualTo(active);
      assertThat(pets.find("kg:4")).containsExactly(1);
    } finally {
      pets.upload("schema.xml", active);
    }
  }

  @Test
  void filesThatOnlySolrRefusesLeaveTheIndexTakingWrites() {
    String active = pets.file("ACTIVE", "SCHEMA");
    try {
      pets.run(
          "ALTER SEARCH INDEX SCHEMA ON $T ADD similarity[@class='solr.DFRSimilarityFactory']");
      pets.refused("RELOAD SEARCH INDEX ON $T", "basicModel");
      assertThat(pets.file("ACTIVE", "SCHEMA")).isEqualTo(active);
      pets.run("UPDATE $T SET name = 'big brown dog' WHERE id = 2");
      pets.commit();
      assertThat(pets.find("big")).containsExactly(2);
    } finally {
      pets.upload("schema.xml", active);
    }
  }

  @Test
  void listShowsTheStateOfEachIndex() {
    Row row = pets.listing();
    assertThat(row.getString("keyspace_name") + "." + row.getString("table_name"))
        .isEqualTo(pets.core());
    assertThat(row.getString("state")).isEqualTo("ready");
    assertThat(row.getInt("progress")).isEqualTo(100);
    assertThat(row.getLong("documents")).isEqualTo(2);
    assertThat(row.isNull("lag_ms")).isFalse();
    assertThat(row.getInt("mapping_version")).isEqualTo(2);

    PreparedStatement list = pets.session().prepare("list search indexes");
    assertThat(pets.session().execute(list.bind().setPageSize(1)))
        .extracting(each -> each.getString(0) + "." + each.getString(1))
        .containsOnlyOnce(pets.core());
  }

  @Test
  void listShowsAFileLineByLine() {
    List<String> lines =
        pets.run("LIST ACTIVE SEARCH INDEX CONFIG ON $T").map(row -> row.getString("line")).all();
    assertThat(lines)
        .map(String::stripTrailing)
        .isEqualTo(pets.file("ACTIVE", "CONFIG").lines().toList());
    assertThat(lines.stream().map(String::length).distinct()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5000})
  void describeShowsTheIndexAfterItsTable(int pageSize) {
    for (String what : List.of("TABLE " + pets.core(), "KEYSPACE " + keyspace, pets.core())) {
      ResultSet described =
          pets.session()
              .execute(SimpleStatement.newInstance("DESCRIBE " + what).setPageSize(pageSize));
      assertThat(described)
          .extracting(row -> row.getString("name"))
          .containsSequence("pets", keyspace + "_pets_solr_query_index");
    }
    assertThat(
            pets.run("DESCRIBE INDEX $K.$K_pets_solr_query_index")
                .one()
                .getString("create_statement"))
        .contains("CREATE SEARCH INDEX ON " + pets.core() + " WITH COLUMNS");
  }

  @Test
  void whatIsIndexedCannotBeDroppedOrRenamed() {
    pets.refused("ALTER TABLE $T DROP kg", "kg", "DROP FIELD kg");
    pets.refused("ALTER TABLE $T DROP IF EXISTS (note, \"name\")", "name", "search index");
    pets.refused("ALTER TABLE $T RENAME id TO pet", "id", "search index");
    pets.run("ALTER TABLE $T ADD spare text");
    pets.run("ALTER TABLE $T DROP spare");
    assertThat(pets.find("kg:4")).containsExactly(1);
  }

  @Test
  void anEditTakesEffectAtReloadAndReachesOldRowsAtRebuild() {
    Operator zoo = table("zoo").withPets();
    assertThat(
            zoo.warnings("CREATE SEARCH INDEX ON $T WITH COLUMNS kg AND OPTIONS {reindex: false}"))
        .anyMatch(warning -> warning.contains("reindex=false"));
    PreparedStatement dropKg = zoo.session().prepare("ALTER TABLE " + zoo.core() + " DROP kg");
    zoo.run("ALTER SEARCH INDEX SCHEMA ON $T ADD FIELD note");
    zoo.run("ALTER SEARCH INDEX SCHEMA ON $T DROP FIELD kg");
    zoo.run(
        """
        ALTER SEARCH INDEX SCHEMA ON $T ADD types.fieldType[@name='Loud', @class='solr.TextField']
        WITH $${"analyzer": {"tokenizer": {"class": "solr.WhitespaceTokenizerFactory"}}}$$""");
    zoo.run("ALTER SEARCH INDEX SCHEMA ON $T ADD field[name='name', type='Loud', indexed='true']");
    zoo.run("ALTER SEARCH INDEX SCHEMA ON $T DROP field[name='name'].indexed");
    zoo.run("ALTER SEARCH INDEX CONFIG ON $T SET defaultQueryField = 'note'");
    zoo.refused("SELECT id FROM $T WHERE solr_query = 'note:shy'", "note");
    assertThatThrownBy(() -> zoo.session().execute(dropKg.bind()))
        .hasMessageContaining("search index");

    assertThat(zoo.warnings("RELOAD SEARCH INDEX ON $T"))
        .anyMatch(warning -> warning.contains("REBUILD"));
    assertThat(zoo.file("ACTIVE", "SCHEMA")).isEqualTo(zoo.file("PENDING", "SCHEMA"));
    zoo.run("INSERT INTO $T (id, name, note) VALUES (3, 'Grey Hare', 'shy')");
    zoo.commit();
    assertThat(zoo.find("shy")).containsExactly(3);
    assertThat(zoo.listing().getString("notes")).contains("needs a reindex");
    zoo.session().execute(dropKg.bind());

    zoo.run("ALTER SEARCH INDEX SCHEMA ON $T DROP FIELD note");
    assertThat(zoo.warnings("REBUILD SEARCH INDEX ON $T WITH OPTIONS {deleteAll: true}"))
        .anyMatch(warning -> warning.contains("active files"));
    zoo.commit();
    assertThat(zoo.find("shy")).containsExactly(1, 3);
    assertThat(zoo.find("name:Hare")).containsExactly(3);
    assertThat(zoo.find("name:hare")).isEmpty();
    assertThat(zoo.listing().getString("notes")).isNull();

    zoo.run("DROP SEARCH INDEX ON $T");
    zoo.refused("SELECT id FROM $T WHERE solr_query = '*:*'", "no search index");
    assertThat(zoo.get("/solr/resource/$T/schema.xml").statusCode()).isEqualTo(400);
    assertThat(zoo.run("SELECT id FROM $T")).hasSize(3);
  }

  @Test
  void anIndexedMemberOfAUserTypeCannotBeRenamed() {
    Operator homes = table("\"Homes\"");
    homes.run("CREATE TYPE $K.address (city text, zip int)");
    homes.run("CREATE TABLE $T (id int PRIMARY KEY, home frozen<address>)");
    homes.run("INSERT INTO $T (id, home) VALUES (1, {city: 'Porto', zip: 4000})");
    homes.run("CREATE SEARCH INDEX ON $T WITH COLUMNS home.city");
    homes.refused("ALTER TYPE $K.address RENAME city TO town", "home.city", "search index");
    homes.run("ALTER TYPE $K.address RENAME zip TO code");
    homes.run("CREATE SEARCH INDEX ON $T WITH OPTIONS {recovery: true}");
    homes.commit();
    assertThat(homes.find("{!tuple}home.city:porto")).containsExactly(1);
  }

  @Test
  void anOldDumpExtendsTheIndexColumnByColumn() {
    Operator old = table("old").withPets();
    for (String column : List.of("name", "kg", "name")) {
      old.run(
          "CREATE CUSTOM INDEX old_%s_index ON $T (%1$s) USING 'com.datastax.bdp.search.solr.Cql3SolrSecondaryIndex'"
              .formatted(column));
    }
    old.commit();
    assertThat(old.find("name:cat AND kg:4")).containsExactly(1);
    old.refused("SELECT id FROM $T WHERE solr_query = 'note:shy'", "note");
    assertThat(old.file("PENDING", "SCHEMA")).isEqualTo(old.file("ACTIVE", "SCHEMA"));

    assertThat(old.warnings("DROP INDEX $K.old_kg_index"))
        .containsExactly(
            "The search index on "
                + old.core()
                + " stays as it is until its other names are dropped too."
                + " To remove one field, use ALTER SEARCH INDEX SCHEMA.");
    assertThat(old.find("name:cat")).containsExactly(1);
    old.run("DROP INDEX $K.old_name_index");
    assertThat(old.run("LIST SEARCH INDEXES ON $T")).isEmpty();
  }

  @Test
  void aDumpTakesAnUploadedSchemaAndTheIndexEndsWithItsTable() {
    Operator dumped = table("dumped").withPets();
    dumped.upload("schema.xml", Operator.wholeNames());
    dumped.run(
        "CREATE CUSTOM INDEX $K_dumped_solr_query_index ON $T (solr_query) USING 'com.datastax.bdp.search.solr.Cql3SolrSecondaryIndex'");
    dumped.commit();
    assertThat(dumped.file("ACTIVE", "SCHEMA")).isEqualTo(Operator.wholeNames());
    assertThat(dumped.find("name:\"black cat\"")).containsExactly(1);

    dumped.run("DROP TABLE $T");
    dumped.withPets().refused("SELECT id FROM $T WHERE solr_query = '*:*'", "no search index");
    assertThat(dumped.get("/solr/resource/$T/schema.xml").statusCode()).isEqualTo(400);
  }
}
