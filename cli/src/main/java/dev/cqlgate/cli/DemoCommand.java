package dev.cqlgate.cli;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.gateway.backend.CassandraSessions;
import dev.cqlgate.gateway.settings.HostPort;
import dev.cqlgate.gateway.settings.SettingsLoader;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.types.text.DataFiles;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Loads the sample table of {@code dev --demo}, through the gateway that its flags describe. */
@Command(name = "demo", hidden = true)
final class DemoCommand implements Runnable {
  private static final String SEARCHES =
      """

      The table demo.recipes is loaded and indexed. Three searches to try:

        -- Words, one of them excluded, best match first
        SELECT name, summary FROM demo.recipes WHERE solr_query = 'summary:(lemon garlic) -summary:chicken' LIMIT 5;

        -- A misspelt word, a filter and a sort
        SELECT name, minutes FROM demo.recipes WHERE solr_query = '{"q":"summary:tomatoe~", "fq":"minutes:[* TO 45]", "sort":"minutes asc"}';

        -- Vegetarian recipes, counted by course
        SELECT * FROM demo.recipes WHERE solr_query = '{"q":"vegetarian:true", "facet":{"field":"course"}}';
      """;

  @Mixin private SettingsFlags flags = new SettingsFlags();

  @Override
  public void run() {
    SettingsLoader settings = flags.gather(System.getenv());
    String gateway = HostPort.format(settings.load().cql().listen());
    settings.flag("--listen", "cassandra.contact_points", gateway);
    settings.flag("--demo", "cassandra.request_timeout", "90s");
    try (CqlSession session = CassandraSessions.connect(settings.load().cassandra())) {
      statements().forEach(session::execute);
    } catch (DriverException e) {
      throw new StartupException("Cannot load the sample table: " + e.getMessage(), e);
    }
    System.out.println(SEARCHES);
  }

  private static List<String> statements() {
    return List.of(DataFiles.text(DemoCommand.class, "demo.cql").split(";\n"));
  }
}
