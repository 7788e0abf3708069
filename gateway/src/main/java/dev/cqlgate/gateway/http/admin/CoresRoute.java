package dev.cqlgate.gateway.http.admin;

import dev.cqlgate.catalog.lifecycle.CreateIndexRequest;
import dev.cqlgate.catalog.lifecycle.Lifecycle;
import dev.cqlgate.catalog.lifecycle.Reindex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.cql.SearchPermission;
import dev.cqlgate.gateway.admin.CoreNames;
import dev.cqlgate.gateway.admin.DropOptions;
import dev.cqlgate.gateway.admin.IndexAccess;
import dev.cqlgate.gateway.admin.IndexListing;
import dev.cqlgate.gateway.admin.IndexListing.Entry;
import dev.cqlgate.gateway.admin.NamedOptions;
import dev.cqlgate.gateway.admin.QueryColumn;
import dev.cqlgate.gateway.http.BlockingRoute;
import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.indexer.IndexStatus;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.RevisedResources;
import dev.cqlgate.schema.generate.IndexRequest;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.types.TableId;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** DSE's {@code /solr/admin/cores}, where a core is the search index of {@code KS.TABLE}. */
final class CoresRoute implements BlockingRoute {
  static final String PATH = "/solr/admin/cores";

  private static final String CORE_OPTIONS = "coreOptionsInline";

  /** The actions that DSE supports, plus INFER for dsetool. Each lists its parameters. */
  private enum Action {
    CREATE("generateResources reindex recovery deleteAll distributed files " + CORE_OPTIONS),
    RELOAD("reindex deleteAll distributed " + CORE_OPTIONS),
    UNLOAD("deleteResources deleteDataDir distributed"),
    STATUS("indexInfo"),
    INFER(CORE_OPTIONS);

    private final String parameters;

    Action(String parameters) {
      this.parameters = parameters;
    }

    /** The search permissions of the statements that would do the same. */
    Set<SearchPermission> needs(NamedOptions options) {
      if (this == CREATE) {
        return options.flag("recovery", false)
            ? Set.of(SearchPermission.CREATE, SearchPermission.RELOAD, SearchPermission.REBUILD)
            : Set.of(SearchPermission.CREATE);
      }
      Set<SearchPermission> needed =
          EnumSet.of(this == UNLOAD ? SearchPermission.DROP : SearchPermission.RELOAD);
      if (this == RELOAD && options.flag("reindex", false)) {
        needed.add(SearchPermission.REBUILD);
      }
      if (this == RELOAD && options.text(CORE_OPTIONS).isPresent()) {
        needed.add(SearchPermission.ALTER);
      }
      return needed;
    }

    NamedOptions read(Map<String, String> given) {
      String all = "action name core wt indent " + parameters;
      return new NamedOptions("parameter of " + this, given, all.split(" ", -1));
    }
  }

  private final Lifecycle lifecycle;
  private final IndexListing listing;
  private final IndexAccess access;
  private final QueryColumn queryColumn;
  private final Clock clock;

  CoresRoute(
      Lifecycle lifecycle,
      IndexListing listing,
      IndexAccess access,
      QueryColumn queryColumn,
      Clock clock) {
    this.lifecycle = lifecycle;
    this.listing = listing;
    this.access = access;
    this.queryColumn = queryColumn;
    this.clock = clock;
  }

  @Override
  public HttpReply handle(HttpCall call) {
    call.requireMethod("GET", "POST");
    Map<String, String> given = SolrCoreParameters.translate(parameters(call));
    List<String> actions = Stream.of(Action.values()).map(Action::name).toList();
    Action action =
        Action.valueOf(
            OptionValues.oneOf("action", given.getOrDefault("action", "STATUS"), actions));
    NamedOptions options = action.read(given);
    SolrReplyWriter writer = new SolrReplyWriter(options, clock);
    return writer.write(
        switch (action) {
          case STATUS -> Map.of("status", status(call, options));
          case INFER -> infer(call, options);
          case CREATE ->
              manage(
                  call,
                  action,
                  options,
                  table -> queryColumn.add(call.session(), table, create(call, table, options)));
          case RELOAD -> manage(call, action, options, table -> reload(table, options));
          case UNLOAD ->
              manage(
                  call,
                  action,
                  options,
                  table -> DropOptions.of(options, false).apply(lifecycle, table, false));
        });
  }

  /** A body that is neither a form nor attached files is a file of core options. */
  private static Map<String, String> parameters(HttpCall call) {
    if (call.parameters().containsKey(AttachedFiles.PARAMETER)) {
      return call.parameters();
    }
    Map<String, String> given = call.parametersWithForm();
    String options =
        call.hasForm() ? "" : CoreOptionsFile.inline("The request's body", call.body());
    if (!options.isEmpty()) {
      given.merge(CORE_OPTIONS, options, (inline, fromBody) -> inline + "#" + fromBody);
    }
    return given;
  }

  private Map<String, Object> manage(
      HttpCall call, Action action, NamedOptions options, Function<TableId, List<String>> work) {
    TableId table = requireCore(options);
    access.requireManage(call.session(), table, action.needs(options)).join();
    boolean distributed = options.flag("distributed", true);
    List<String> warnings = new ArrayList<>(work.apply(table));
    if (!distributed) {
      warnings.add("distributed=false has no effect: one index serves the whole cluster.");
    }
    return Map.of("core", table.toString(), "warnings", warnings);
  }

  /** Ignores deleteAll, since a new collection is empty anyway. */
  private List<String> create(HttpCall call, TableId table, NamedOptions options) {
    boolean generate = options.flag("generateResources", false);
    if (!generate && options.text(CORE_OPTIONS).isPresent()) {
      throw HttpError.badRequest(
          "Core options shape generated files, so they need generateResources=true.");
    }
    IndexResources files =
        options
            .text(AttachedFiles.PARAMETER)
            .map(listing -> new AttachedFiles(listing, call.body()).resources())
            .orElse(IndexResources.EMPTY);
    if (generate && !files.names().isEmpty()) {
      throw HttpError.badRequest(
          "generateResources=true would replace the files in the body. Leave out one of the two.");
    }
    if (!files.names().isEmpty()) {
      access.requireUpload(call.session(), table).join();
    }
    return lifecycle.create(
        table,
        new CreateIndexRequest(
            generate ? Optional.of(request(options)) : Optional.empty(),
            false,
            options.flag("reindex", false),
            options.flag("recovery", false),
            files));
  }

  private List<String> reload(TableId table, NamedOptions options) {
    boolean reindex = options.flag("reindex", false);
    boolean deleteAll = options.flag("deleteAll", false);
    if (deleteAll && !reindex) {
      throw HttpError.badRequest(
          "deleteAll=true without reindex=true would leave the index empty. Add reindex=true, or use UNLOAD.");
    }
    if (!lifecycle.hasIndex(table)) {
      throw HttpError.badRequest(
          "Core %s does not exist, please use the CREATE action instead.".formatted(table));
    }
    List<String> warnings = new ArrayList<>();
    if (options.text(CORE_OPTIONS).isPresent()) {
      warnings.addAll(lifecycle.files().regenerate(table, request(options)));
      warnings.add("schema.xml and solrconfig.xml were generated anew from the core options.");
    }
    Reindex rows = deleteAll ? Reindex.FROM_EMPTY : Reindex.BESIDE;
    warnings.addAll(lifecycle.reload(table, reindex ? rows : Reindex.IF_UNAVOIDABLE));
    return warnings;
  }

  private Map<String, Object> infer(HttpCall call, NamedOptions options) {
    TableId table = requireCore(options);
    access.requireView(call.session(), table).join();
    RevisedResources files = lifecycle.files().infer(table, request(options));
    return Map.of(
        "schema", files.resources().text(IndexResources.SCHEMA).orElseThrow(),
        "solrconfig", files.resources().text(IndexResources.CONFIG).orElseThrow(),
        "warnings", files.notices());
  }

  /** As in Solr, a core that does not exist has an empty entry. */
  private Map<String, Object> status(HttpCall call, NamedOptions options) {
    Map<String, Object> cores = new TreeMap<>();
    Optional<TableId> only = core(options);
    only.ifPresent(table -> cores.put(table.toString(), Map.of()));
    only.map(table -> listing.of(call.session(), table))
        .orElseGet(() -> listing.all(call.session()))
        .join()
        .forEach(entry -> cores.put(entry.table().toString(), status(entry)));
    return cores;
  }

  private static Map<String, Object> status(Entry entry) {
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("name", entry.table().toString());
    status.put(
        "indexing",
        entry.status().filter(known -> known.state() != IndexStatus.State.READY).isPresent());
    status.put("state", entry.state());
    entry.percentDone().ifPresent(percent -> status.put("progress", percent));
    entry.mappingVersion().ifPresent(version -> status.put("dseTypeMappingVersion", version));
    entry.documents().ifPresent(count -> status.put("index", Map.of("numDocs", count)));
    status.put("notes", entry.notices());
    return status;
  }

  private static IndexRequest request(NamedOptions options) {
    return options.text(CORE_OPTIONS).map(CoreOptions::parse).orElse(IndexRequest.PLAIN);
  }

  /** Accepts both DSE's parameter {@code name} and Solr's {@code core}. */
  private static Optional<TableId> core(NamedOptions options) {
    return options.text("name").or(() -> options.text("core")).map(CoreNames::ofCore);
  }

  private static TableId requireCore(NamedOptions options) {
    return core(options)
        .orElseThrow(
            () -> HttpError.badRequest("Name the index's table with name=KEYSPACE.TABLE."));
  }
}
