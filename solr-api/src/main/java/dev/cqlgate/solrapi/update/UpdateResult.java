package dev.cqlgate.solrapi.update;

import java.util.List;

/** An update that succeeded. As in Solr, its reply has only a header. */
public record UpdateResult(List<String> warnings) {}
