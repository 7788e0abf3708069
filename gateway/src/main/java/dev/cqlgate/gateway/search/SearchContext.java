package dev.cqlgate.gateway.search;

import dev.cqlgate.gateway.access.Permissions;
import dev.cqlgate.gateway.settings.SearchSettings;
import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.indexer.solr.SolrCluster;

/** What all the searches of one gateway share. */
record SearchContext(
    SolrCluster solr,
    Indexing indexing,
    Permissions permissions,
    SearchSettings settings,
    Admission admission,
    SearchMemory memory,
    FacetCheck facetCheck,
    Prefetches prefetches,
    SearchMonitor monitor) {}
