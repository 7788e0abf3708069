package dev.cqlgate.translator.request;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A mutable builder of the parameters of one Solr request. Not thread-safe. */
public final class SolrParameters {
  private final Map<String, List<String>> values = new LinkedHashMap<>();
  private int references;

  /** Starts with macros off, or Solr would expand <code>${...}</code> in the user's text. */
  public SolrParameters() {
    add("expandMacros", false);
  }

  public SolrParameters add(String name, Object value) {
    values.computeIfAbsent(name, absent -> new ArrayList<>(1)).add(value.toString());
    return this;
  }

  /** Sets a parameter unless it is set already. */
  public void addOnce(String name, List<String> list) {
    values.putIfAbsent(name, new ArrayList<>(list));
  }

  /**
   * Adds a text as a new parameter, where it needs no escapes, and returns a reference such as
   * {@code $r0}.
   */
  public String refer(String text) {
    String name = "r" + references++;
    add(name, text);
    return "$" + name;
  }

  /** The query with an explicit parser, so that it can be quoted or take more local parameters. */
  public String withParser(String query) {
    return query.startsWith("{!") ? query : "{!lucene v=" + refer(query) + "}";
  }

  /** The values of a parameter; empty if it is not set. */
  public List<String> get(String name) {
    return values.getOrDefault(name, List.of());
  }

  public SolrParameters remove(String name) {
    values.remove(name);
    return this;
  }

  public SolrParameters copy() {
    SolrParameters copy = new SolrParameters();
    values.forEach((name, list) -> copy.values.put(name, new ArrayList<>(list)));
    copy.references = references;
    return copy;
  }

  public Map<String, List<String>> asMap() {
    return values;
  }
}
