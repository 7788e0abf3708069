package dev.cqlgate.gateway.http.admin;

import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.schema.IndexResources;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parameters of Solr's own core admin that its clients send, in the terms of DSE's. */
final class SolrCoreParameters {
  private SolrCoreParameters() {}

  /** Removes those that change nothing here, and refuses one that would. */
  static Map<String, String> translate(Map<String, String> given) {
    Map<String, String> rest = new LinkedHashMap<>(given);
    rest.remove("version");
    rest.remove("_");
    String action = given.getOrDefault("action", "STATUS");
    if (action.equalsIgnoreCase("CREATE")) {
      // Solr's own folder is the gateway's to name.
      rest.remove("instanceDir");
      requireFile(rest.remove("schema"), IndexResources.SCHEMA);
      requireFile(rest.remove("config"), IndexResources.CONFIG);
    } else if (action.equalsIgnoreCase("UNLOAD")) {
      // The index's data is always deleted.
      rest.remove("deleteIndex");
      String deleteFiles = rest.remove("deleteInstanceDir");
      if (deleteFiles != null) {
        rest.putIfAbsent("deleteResources", deleteFiles);
      }
    }
    if (!action.equalsIgnoreCase("STATUS")) {
      rest.remove("indexInfo");
    }
    return rest;
  }

  private static void requireFile(@Nullable String given, String only) {
    if (given != null && !given.equals(only)) {
      throw HttpError.badRequest(
          "An index is made from the file %s, not from %s. Upload it under that name."
              .formatted(only, given));
    }
  }
}
