<?xml version="1.0" encoding="UTF-8"?>
<config>
  <!-- Written by cqlgate, which replaces it at every reload. Edit the index with ALTER SEARCH INDEX. -->
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <!-- Solr's default keeps new segments on the heap in small pieces, which doubles the cost of looking up an id. -->
  <directoryFactory class="solr.MMapDirectoryFactory" name="DirectoryFactory"/>
  <indexConfig/>
  <updateHandler class="solr.DirectUpdateHandler2">
    <!-- The gateway forgets a write once Solr has acknowledged it, so that must outlast a power cut. -->
    <updateLog>
      <str name="syncLevel">FSYNC</str>
    </updateLog>
    <autoCommit>
      <maxTime>15000</maxTime>
      <openSearcher>false</openSearcher>
    </autoCommit>
  </updateHandler>
  <!-- No result cache, which each soft commit would empty, and no document cache: keys are doc values. -->
  <query>
    <filterCache autowarmCount="0" initialSize="64" size="256"/>
    <enableLazyFieldLoading>true</enableLazyFieldLoading>
    <useColdSearcher>true</useColdSearcher>
  </query>
  <!-- All shards score by the same statistics, or a write to one would move its rows past the others' between two pages. -->
  <statsCache class="org.apache.solr.search.stats.ExactStatsCache"/>
  <requestDispatcher>
    <httpCaching never304="true"/>
  </requestDispatcher>
  <requestHandler class="solr.SearchHandler" name="/solr_query">
    <lst name="defaults">
      <str name="echoParams">none</str>
    </lst>
    <lst name="invariants">
      <str name="expandMacros">false</str>
    </lst>
    <arr name="components">
      <str>query</str>
      <str>facet</str>
      <str>highlight</str>
    </arr>
  </requestHandler>
  <requestHandler class="solr.SearchHandler" name="/select">
    <lst name="defaults">
      <str name="echoParams">none</str>
    </lst>
    <lst name="invariants">
      <str name="expandMacros">false</str>
    </lst>
  </requestHandler>
  <searchComponent class="solr.HighlightComponent" name="highlight">
    <highlighting>
      <fragmenter class="solr.highlight.RegexFragmenter" name="regex"/>
      <encoder class="solr.highlight.HtmlEncoder" name="html"/>
    </highlighting>
  </searchComponent>
  <!-- Solr spreads a request over the shards only if it has the query component. -->
  <requestHandler class="solr.SearchHandler" name="/spell">
    <lst name="defaults">
      <str name="echoParams">none</str>
    </lst>
    <lst name="invariants">
      <str name="expandMacros">false</str>
    </lst>
    <arr name="components">
      <str>query</str>
      <str>spellcheck</str>
    </arr>
  </requestHandler>
  <updateRequestProcessorChain default="true" name="cqlgate">
    <!-- While a reload spreads, other gateways still send the fields that it removed. -->
    <processor class="solr.IgnoreFieldUpdateProcessorFactory"/>
    <processor class="solr.DistributedUpdateProcessorFactory"/>
    <processor class="solr.RunUpdateProcessorFactory"/>
  </updateRequestProcessorChain>
  <!-- Solr cannot unregister a query parser. A switch without cases takes the place of each that is not allowed, and refuses every query. -->
</config>
