package dev.cqlgate.solr;

import dev.cqlgate.solr.http.EncodedRequest;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.GenericSolrRequest;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.util.NamedList;

/**
 * The cores of one Solr node, as the node itself reports them. ZooKeeper can be wrong: it shows a
 * leader as active before it has replayed its update log, and lists a core whose folder is gone.
 *
 * @param present those that are loaded or loading, or that failed to load although their index is
 *     intact
 * @param starting those that have not yet replayed their logs
 */
record CoreStatus(Set<String> present, Set<String> starting) {
  static final CoreStatus NONE = new CoreStatus(Set.of(), Set.of());

  static final EncodedRequest REQUEST =
      EncodedRequest.of(
          new GenericSolrRequest(
              SolrRequest.METHOD.GET,
              "/admin/cores",
              new ModifiableSolrParams().set("action", "STATUS").set("indexInfo", false)),
          null);

  private static final Set<String> STARTED = Set.of("active", "recovering", "recovery_failed");
  private static final Pattern DAMAGED =
      Pattern.compile("Error opening new searcher|CorruptIndex|IndexNotFound|IndexFormatToo");

  static CoreStatus of(NamedList<Object> status) {
    Map<String, Object> failures = ReplyParser.map(status.get("initFailures"));
    Set<String> present = new HashSet<>();
    Set<String> starting = new HashSet<>();
    ReplyParser.map(status.get("status"))
        .forEach(
            (core, state) -> {
              if (!failures.containsKey(core)) {
                present.add(core);
                if (!STARTED.contains(
                    String.valueOf(ReplyParser.map(state).get("lastPublished"))
                        .toLowerCase(Locale.ROOT))) {
                  starting.add(core);
                }
              }
            });
    failures.forEach(
        (core, reason) -> {
          if (!DAMAGED.matcher(String.valueOf(reason)).find()) {
            present.add(core);
          }
        });
    return new CoreStatus(Set.copyOf(present), Set.copyOf(starting));
  }
}
