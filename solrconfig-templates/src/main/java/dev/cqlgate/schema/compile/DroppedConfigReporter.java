package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.xml.Element;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reports what the gateway's own solrconfig.xml leaves out of the user's. Request handlers and
 * search components are reported where they are compiled.
 */
final class DroppedConfigReporter {
  private static final List<String> SECTIONS =
      List.of("autoSoftCommit", "indexConfig", "query", "updateHandler");

  private static final List<String> KEPT_ELEMENTS =
      List.of(
          "dseTypeMappingVersion",
          "initParams",
          "maxBooleanClauses",
          "maxTime",
          "mergeScheduler",
          "ramBufferSizeMB",
          "searchComponent");

  private static final List<String> KEPT_PARAMETERS = List.of("df", "q.op");

  /** These only affect the format of Solr's reply, which a CQL client never sees. */
  private static final List<String> FORMAT_PARAMETERS = List.of("echoParams", "indent", "wt");

  private static final List<String> PLUG_INS =
      List.of(
          "fieldInputTransformer",
          "fieldOutputTransformer",
          "queryParser",
          "queryConverter",
          "transformer",
          "updateRequestProcessorChain",
          "valueSourceParser");

  private final CompileReport report;
  private final List<String> plugIns = new ArrayList<>();
  private final Set<String> settings = new LinkedHashSet<>();

  private DroppedConfigReporter(CompileReport report) {
    this.report = report;
  }

  static void report(DeclaredConfig config, CompileReport report) {
    DroppedConfigReporter dropped = new DroppedConfigReporter(report);
    config.root().children().forEach(dropped::classify);
    list("plug-ins, which will not run", dropped.plugIns, report);
    list("settings, in favour of the gateway's own", List.copyOf(dropped.settings), report);
  }

  private void classify(Element element) {
    if (SECTIONS.stream().anyMatch(element::is)) {
      element.children().forEach(this::classify);
    } else if (element.is("lib")) {
      report.warn(
          ("Dropped <lib %s>: no index loads jars. Those that Solr needs belong on every Solr node,"
                  + " in its lib directory or in a module named by SOLR_MODULES.")
              .formatted(
                  Stream.of("dir", "path")
                      .flatMap(own -> element.attribute(own).stream())
                      .findFirst()
                      .orElse("")));
    } else if (element.is("requestHandler")) {
      classifyHandler(element);
    } else if (PLUG_INS.stream().anyMatch(element::is)) {
      plugIns.add(labelOf(element));
    } else if (KEPT_ELEMENTS.stream().noneMatch(element::is)) {
      settings.add(element.name());
    }
  }

  private void classifyHandler(Element handler) {
    if (handler.has("name", DeclaredConfig.CQL_HANDLER)) {
      report.note("The gateway's solr_query handler stands in for CqlSearchHandler.");
      list(
          "parts of the solr_query handler, which each query must now state for itself",
          droppedParameters(handler),
          report);
    } else if (handler.attribute("name").isEmpty()) {
      plugIns.add(labelOf(handler));
    }
  }

  private static List<String> droppedParameters(Element handler) {
    List<String> dropped = new ArrayList<>();
    for (Element list : handler.children()) {
      for (Element parameter : list.children()) {
        String name = parameter.attribute("name").orElse("component");
        boolean usual = name.equals("rows") && parameter.text().equals("10");
        if (!usual && !KEPT_PARAMETERS.contains(name) && !FORMAT_PARAMETERS.contains(name)) {
          dropped.add(name + "=" + parameter.text());
        }
      }
    }
    return dropped;
  }

  static String labelOf(Element plugIn) {
    return plugIn.label() + plugIn.attribute("class").map(own -> " (" + own + ")").orElse("");
  }

  static void list(String what, List<String> names, CompileReport report) {
    if (!names.isEmpty()) {
      report.warn(
          "Dropped from solrconfig.xml these " + what + ": " + String.join(", ", names) + ".");
    }
  }
}
