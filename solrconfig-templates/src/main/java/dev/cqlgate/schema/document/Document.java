package dev.cqlgate.schema.document;

import java.util.List;
import java.util.Map;

/**
 * A Solr document, independent of SolrJ. The indexer adds the version and the expiry.
 *
 * @param fields by Solr name; a value is a List where there are several
 * @param children to be added as anonymous child documents
 */
public record Document(Map<String, Object> fields, List<Document> children) {}
