package dev.cqlgate.it.search;

import dev.cqlgate.it.fixture.TestKeyspace;

/** Five rows with a little of everything. The column {@code note} is not indexed. */
final class Dishes {
  private static final String INSERT =
      "INSERT INTO dishes (city, stall, n, title, kind, price, added, tags, note, cooks, attr_, cost, day) VALUES ";

  private Dishes() {}

  static TestKeyspace create() {
    TestKeyspace keyspace = TestKeyspace.onSharedGateway();
    keyspace.run(
        "CREATE TYPE cook (first text, last text)",
        """
        CREATE TABLE dishes (city text, stall int, n int, title text, kind text, price int, added timestamp,
          tags set<text>, note text, cooks list<frozen<cook>>, attr_ map<text, int>, cost decimal, day date,
          owner text STATIC, spot text, area text,
          says_ map<text, text>, marks list<int>, ratio float, code text, PRIMARY KEY ((city, stall), n))""",
        "CREATE SEARCH INDEX ON dishes WITH COLUMNS *, code {lowerCase: true}, note {excluded: true}, spot {excluded: true}, area {excluded: true}",
        "ALTER SEARCH INDEX SCHEMA ON dishes ADD types.fieldType[@name='place', @class='solr.LatLonType']",
        "ALTER SEARCH INDEX SCHEMA ON dishes ADD fields.field[@name='spot', @type='place', @indexed='true']",
        "ALTER SEARCH INDEX SCHEMA ON dishes ADD types.fieldType[@name='grid', @class='solr.SpatialRecursivePrefixTreeFieldType']",
        "ALTER SEARCH INDEX SCHEMA ON dishes ADD fields.field[@name='area', @type='grid', @indexed='true']",
        "RELOAD SEARCH INDEX ON dishes",
        "REBUILD SEARCH INDEX ON dishes",
        INSERT
            + "('porto', 1, 1, 'Green soup', 'Hot Pot', 4, '2024-01-01T10:00:00Z', {'vegan', 'warm'}, 'a', [{first: 'ana', last: 'reis'}, {first: 'tom'}], {'attr_heat': 1}, 9.50, '1969-07-20')",
        INSERT
            + "('porto', 1, 2, 'Fish soup', 'Hot Pot', 9, '2024-01-01T23:30:00Z', {'warm'}, 'b', [{first: 'ana', last: 'lima'}, {first: 'rui', last: 'reis'}], {'attr_heat': 5, 'size': 2}, 100, '2024-02-29')",
        INSERT
            + "('porto', 2, 3, 'Zesty <apple> & pear tart', 'Sweet', 12, '2024-02-01T00:00:00Z', {'vegan'}, 'c', null, null, -2, null)",
        INSERT
            + "('lyon', 1, 4, 'Onion soup', 'Hot Pot', 7, '2024-03-01T00:00:00Z', null, 'd', null, null, 10, null)",
        INSERT + "('lyon', 2, 5, 'Bread', null, 2, null, null, 'e', null, null, null, null)",
        "UPDATE dishes SET owner = 'Ines', spot = '41.15,-8.61', area = '41.15,-8.61', marks = [1, 9],"
            + " says_ = {'says_en': 'Very good', 'pt': 'Muito bom'}, ratio = 0.5, code = 'Ab-1' WHERE city = 'porto' AND stall = 1 AND n = 1",
        "UPDATE dishes SET spot = '45.76,4.84', marks = [5], says_ = {'says_en': 'Bom'}, ratio = NaN"
            + " WHERE city = 'lyon' AND stall = 1 AND n = 4",
        "COMMIT SEARCH INDEX ON dishes");
    return keyspace;
  }
}
