package dev.cqlgate.solrapi.query;

import org.apache.solr.common.SolrDocumentList;
import org.jspecify.annotations.Nullable;

/**
 * One group of hits.
 *
 * @param value null for the rows without one
 * @param hits the first of Solr's documents, with the number of all
 */
record HitGroup(@Nullable Object value, SolrDocumentList hits) {
  /** A list with a part of the hits. */
  SolrDocumentList slice(int start, long count) {
    SolrDocumentList part = new SolrDocumentList();
    part.setNumFound(hits.getNumFound());
    part.setMaxScore(hits.getMaxScore());
    part.setStart(start);
    hits.stream().skip(start).limit(count).forEach(part::add);
    return part;
  }
}
