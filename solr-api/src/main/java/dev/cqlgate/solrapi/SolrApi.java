package dev.cqlgate.solrapi;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.search.ScopedRequest;
import dev.cqlgate.search.ScopedResult;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.search.SearchService;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.solrapi.format.ChargedEncoder;
import dev.cqlgate.solrapi.format.ReplyBuilder;
import dev.cqlgate.solrapi.format.ReplyFormat;
import dev.cqlgate.solrapi.handler.HandlerTable;
import dev.cqlgate.solrapi.handler.ReadHandler;
import dev.cqlgate.solrapi.request.ApiReply;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.NotFoundException;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.update.UpdateHandler;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableId;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * Answers the requests under {@code /solr/KEYSPACE.TABLE}. No method blocks. Failures are {@link
 * RequestException}s or {@link InvalidSearchException}s, thrown or in the future.
 */
public final class SolrApi {
  private static final Pattern CORE = Pattern.compile("\\w+\\.\\w+");

  private final IndexCatalog catalog;
  private final SearchService searches;
  private final Permissions permissions;
  private final UpdateHandler updates;
  private final HandlerTable handlers;
  private final ChargedEncoder encoder;

  /** Takes threads for the work that is too long for an event loop. */
  public SolrApi(
      IndexCatalog catalog,
      SearchService searches,
      Permissions permissions,
      UpdateHandler updates,
      int maxNesting,
      Executor longWork) {
    this.catalog = catalog;
    this.searches = searches;
    this.permissions = permissions;
    this.updates = updates;
    this.handlers = new HandlerTable(maxNesting, longWork);
    this.encoder = new ChargedEncoder(longWork);
  }

  /** Whether searches wait for memory, which unread replies may be holding. */
  public boolean isContended() {
    return searches.isContended();
  }

  /** Answers a request for any path but those of updates. It never writes. */
  public CompletableFuture<ApiReply> read(ApiRequest request, ReplyBuilder builder) {
    return withIndex(
        request,
        index ->
            searches
                .inScope(
                    request.session(),
                    new ScopedRequest(request.id(), index, logText(request), request.length()),
                    scope -> read(request, builder, scope))
                .thenApply(SolrApi::withRelease));
  }

  private CompletableFuture<ApiReply> read(
      ApiRequest request, ReplyBuilder builder, SearchScope scope) {
    SearchIndex index = scope.index();
    ReadHandler handler =
        handlers.find(index, request).orElseThrow(() -> noHandler(request, index));
    Parameters parameters = handler.parameters(request);
    builder.use(parameters);
    ReplyFormat format = builder.format(() -> storedFields(index));
    return handler
        .read(parameters, scope)
        .thenApply(sections -> builder.reply(sections, scope.isPartial(), scope.warnings()))
        .thenCompose(reply -> encoder.encode(reply, format, scope))
        .thenApply(body -> new ApiReply(format.contentType(), body, () -> {}));
  }

  /** Answers a request for {@code /update}, or for a path below it. */
  public CompletableFuture<ApiReply> update(ApiRequest request, ReplyBuilder builder) {
    Parameters parameters = request.parameters();
    Content body = request.content().orElseGet(() -> new Content("", ByteBuffer.allocate(0)));
    builder.use(parameters.withDefaults(updateDefaults(body)));
    if (parameters.text("wt").equals(Optional.of("csv"))) {
      // Its encoder would fail only after the rows were written.
      throw Parameters.wrongValue("wt", "xml, json or javabin for the reply to an update", "csv");
    }
    ReplyFormat format = builder.format(List::of);
    ApiRequest update =
        new ApiRequest(
            request.id(),
            request.session(),
            request.core(),
            request.path(),
            parameters.without(ReplyFormat::accepts),
            request.content());
    return withIndex(
        request,
        index -> {
          if (!UpdateHandler.serves(request.path())) {
            throw noHandler(request, index);
          }
          return updates
              .update(update, index)
              .thenApply(
                  result -> builder.reply(new SimpleOrderedMap<>(), false, result.warnings()))
              .thenApply(
                  reply -> new ApiReply(format.contentType(), format.encode(reply), () -> {}));
        });
  }

  /** As in Solr, an update in JSON is answered in JSON, and none echoes its parameters. */
  public static Parameters updateDefaults(Content body) {
    return Parameters.of(
        "echoParams", "none", "wt", body.mediaType().endsWith("json") ? "json" : "xml");
  }

  /** A role that may not select from a table learns only that, as it would from Cassandra. */
  private CompletableFuture<ApiReply> withIndex(
      ApiRequest request, Function<SearchIndex, CompletableFuture<ApiReply>> task) {
    TableId table = tableOf(request.core());
    CatalogSnapshot indexes = catalog.snapshot();
    return indexes
        .find(table)
        .map(task)
        .orElseGet(
            () ->
                permissions
                    .requireSelectIfExists(request.session(), table)
                    .thenCompose(
                        allowed -> failedFuture(new NotFoundException(indexes.whyMissing(table)))));
  }

  private static TableId tableOf(String core) {
    String name = core.replace("\"", "");
    if (!CORE.matcher(name).matches()) {
      throw new NotFoundException(
          "There is no core %s. Search at /solr/KEYSPACE.TABLE/select, and list the cores at /solr/admin/cores"
              .formatted(quote(core)));
    }
    return TableId.parse(name);
  }

  private NotFoundException noHandler(ApiRequest request, SearchIndex index) {
    return new NotFoundException(
        "%s has no handler at %s. It has %s and /update"
            .formatted(
                request.core(), quote(request.path()), String.join(", ", handlers.paths(index))));
  }

  private static ApiReply withRelease(ScopedResult<ApiReply> result) {
    ApiReply reply = result.value();
    result.shrinkTo().accept(reply.body().capacity());
    return new ApiReply(reply.contentType(), reply.body(), result.release());
  }

  private static String logText(ApiRequest request) {
    return request.path() + request.parameters().text("q").map(q -> "?q=" + q).orElse("");
  }

  private static List<String> storedFields(SearchIndex index) {
    return index.shape().columns().stream()
        .map(Column::name)
        .filter(
            name ->
                index
                    .schema()
                    .field(name)
                    .filter(field -> field.stored() && !field.dynamic())
                    .isPresent())
        .toList();
  }
}
