<?xml version="1.0" encoding="UTF-8"?>
<config>
  <!-- Written by cqlgate, which replaces it at every reload. Edit the index with ALTER SEARCH INDEX. -->
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <!-- Solr's default keeps new segments on the heap in small pieces, which doubles the cost of looking up an id. -->
  <directoryFactory class="solr.MMapDirectoryFactory" name="DirectoryFactory"/>
  <indexConfig/>
  <updateHandler class="solr.DirectUpdateHandler2">
    <updateLog/>
    <autoCommit>
      <maxTime>15000</maxTime>
      <openSearcher>false</openSearcher>
    </autoCommit>
    <autoSoftCommit>
      <maxTime>15000</maxTime>
    </autoSoftCommit>
  </updateHandler>
  <!-- No result cache, which each soft commit would empty, and no document cache: keys are doc values. -->
  <query>
    <filterCache autowarmCount="0" initialSize="64" size="256"/>
    <enableLazyFieldLoading>true</enableLazyFieldLoading>
    <useColdSearcher>true</useColdSearcher>
    <maxBooleanClauses>1024</maxBooleanClauses>
  </query>
  <!-- All shards score by the same statistics, or a write to one would move its rows past the others' between two pages. -->
  <statsCache class="org.apache.solr.search.stats.ExactStatsCache"/>
  <requestDispatcher>
    <httpCaching never304="true"/>
  </requestDispatcher>
  <requestHandler class="solr.SearchHandler" name="/solr_query">
    <lst name="defaults">
      <str name="echoParams">none</str>
      <!-- Until Solr 7, and so in every DSE, a query was split at blanks before it was analyzed. -->
      <str name="sow">true</str>
      <!-- There edismax also took "and" and "or" for operators. -->
      <str name="lowercaseOperators">true</str>
      <str name="q.op">OR</str>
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
  <updateRequestProcessorChain default="true" name="cqlgate">
    <!-- While a reload spreads, other gateways still send the fields that it removed. -->
    <processor class="solr.IgnoreFieldUpdateProcessorFactory"/>
    <processor class="solr.DistributedUpdateProcessorFactory"/>
    <processor class="solr.RunUpdateProcessorFactory"/>
  </updateRequestProcessorChain>
  <!-- Solr cannot unregister a query parser. A switch without cases takes the place of each that is not allowed, and refuses every query. -->
  <queryParser class="solr.SwitchQParserPlugin" name="child"/>
  <queryParser class="solr.SwitchQParserPlugin" name="collapse"/>
  <queryParser class="solr.SwitchQParserPlugin" name="filters"/>
  <queryParser class="solr.SwitchQParserPlugin" name="fuzzy"/>
  <queryParser class="solr.SwitchQParserPlugin" name="graph"/>
  <queryParser class="solr.SwitchQParserPlugin" name="graphTerms"/>
  <queryParser class="solr.SwitchQParserPlugin" name="hash"/>
  <queryParser class="solr.SwitchQParserPlugin" name="hash_range"/>
  <queryParser class="solr.SwitchQParserPlugin" name="igain"/>
  <queryParser class="solr.SwitchQParserPlugin" name="join"/>
  <queryParser class="solr.SwitchQParserPlugin" name="knn"/>
  <queryParser class="solr.SwitchQParserPlugin" name="min_hash"/>
  <queryParser class="solr.SwitchQParserPlugin" name="mlt"/>
  <queryParser class="solr.SwitchQParserPlugin" name="mlt_content"/>
  <queryParser class="solr.SwitchQParserPlugin" name="payload_check"/>
  <queryParser class="solr.SwitchQParserPlugin" name="payload_score"/>
  <queryParser class="solr.SwitchQParserPlugin" name="rank"/>
  <queryParser class="solr.SwitchQParserPlugin" name="rerank"/>
  <queryParser class="solr.SwitchQParserPlugin" name="significantTerms"/>
  <queryParser class="solr.SwitchQParserPlugin" name="switch"/>
  <queryParser class="solr.SwitchQParserPlugin" name="tlogit"/>
  <queryParser class="solr.SwitchQParserPlugin" name="vectorSimilarity"/>
  <queryParser class="solr.SwitchQParserPlugin" name="xmlparser"/>
  <queryParser class="solr.SwitchQParserPlugin" name="xport"/>
</config>
