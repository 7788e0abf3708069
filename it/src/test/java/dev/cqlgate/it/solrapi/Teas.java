package dev.cqlgate.it.solrapi;

import dev.cqlgate.it.fixture.TestKeyspace;

/** A small indexed table with a suggester and a spell checker, for the tests of clients. */
public final class Teas {
  private Teas() {}

  /** Makes it in a keyspace, and gives the name of its core. */
  public static String createIn(TestKeyspace keyspace) {
    String alter = "ALTER SEARCH INDEX CONFIG ON teas ADD ";
    keyspace.run(
        "CREATE TABLE teas (id text PRIMARY KEY, name text, kind text, price int, tags set<text>, added timestamp)",
        "CREATE SEARCH INDEX ON teas WITH COLUMNS name, kind {as: 'string'}, price, tags, added",
        alter
            + """
            searchComponent[@name='suggest', @class='solr.SuggestComponent'] WITH $${"suggester": [
              {"name": "names"}, {"lookupImpl": "AnalyzingInfixLookupFactory"}, {"field": "name"},
              {"dictionaryImpl": "DocumentDictionaryFactory"}, {"suggestAnalyzerFieldType": "TextField"},
              {"highlight": "false"}]}$$""",
        alter
            + """
            requestHandler[@name='/suggest', @class='solr.SearchHandler'] WITH $${"components": ["suggest"],
              "defaults": [{"suggest": "true"}, {"suggest.dictionary": "names"}]}$$""",
        alter
            + """
            searchComponent[@name='spellcheck', @class='solr.SpellCheckComponent'] WITH $${"spellchecker": [
              {"name": "default"}, {"classname": "solr.DirectSolrSpellChecker"}, {"field": "name"}]}$$""",
        alter
            + """
            requestHandler[@name='/spell', @class='solr.SearchHandler'] WITH $${
              "last-components": ["spellcheck"], "defaults": [{"spellcheck": "true"}]}$$""",
        "RELOAD SEARCH INDEX ON teas",
        "INSERT INTO teas (id, name, kind, price, tags, added) VALUES ('a', 'Smoky mountain blend', 'black', 4, {'loose'}, '2020-01-02T03:04:05Z')",
        "INSERT INTO teas (id, name, kind, price) VALUES ('b', 'Mountain jasmine', 'green', 9)",
        "INSERT INTO teas (id, name, kind, price) VALUES ('c', 'Morning blend', 'black', 2)",
        "COMMIT SEARCH INDEX ON teas");
    return keyspace.name() + ".teas";
  }
}
