package dev.cqlgate.it.solrapi;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** A role with permissions on one table of the secured back ends, which calls that table's core. */
record TableUser(String core, String role, String password) {
  static TableUser create(TestKeyspace keyspace, String table, String permissions) {
    String role = Names.unique("role");
    keyspace.run(
        "CREATE ROLE " + role + " WITH LOGIN = true AND PASSWORD = 'secret'",
        "GRANT " + permissions + " ON " + table + " TO " + role);
    return new TableUser(keyspace.name() + "." + table, role, "secret");
  }

  /** Takes what follows the core's path and its slash. */
  HttpResponse<String> get(String request) {
    return Http.send(to(request));
  }

  HttpResponse<String> post(String request, String body) {
    return Http.send(to(request).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private HttpRequest.Builder to(String request) {
    return HttpRequest.newBuilder(Backends.secured().gateway().url("/solr/" + core + "/" + request))
        .header("Authorization", Http.basicLogin(role, password));
  }
}
