package dev.cqlgate.gateway.http.admin;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.lifecycle.Lifecycle;
import dev.cqlgate.gateway.admin.AdminErrors;
import dev.cqlgate.gateway.admin.IndexAccess;
import dev.cqlgate.gateway.admin.IndexListing;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpPort;
import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.session.Permissions;

/** Mounts DSE's routes for managing indexes. */
public final class AdminRoutes {
  private final ResourceRoute resources;
  private final CoresRoute cores;

  public AdminRoutes(
      Lifecycle lifecycle, IndexCatalog catalog, Indexing indexing, Permissions permissions) {
    IndexAccess access = new IndexAccess(catalog, permissions);
    resources = new ResourceRoute(lifecycle.files(), access);
    cores = new CoresRoute(lifecycle, new IndexListing(catalog, indexing, access), access);
  }

  public void mount(HttpPort port) {
    port.mount(
        ResourceRoute.PATH,
        AccessLevel.MANAGE,
        call -> AdminErrors.translating(() -> resources.handle(call)));
    port.mount(
        CoresRoute.PATH,
        AccessLevel.MANAGE,
        call -> AdminErrors.translating(() -> cores.handle(call)));
  }
}
