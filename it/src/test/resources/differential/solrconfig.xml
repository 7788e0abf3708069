<?xml version="1.0" encoding="UTF-8"?>
<!-- Both the gateway's index and the plain Solr collection are made of this file. -->
<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <updateHandler class="solr.DirectUpdateHandler2">
    <updateLog/>
  </updateHandler>

  <!-- The last two are the defaults of the gateway, as of every DSE, and are no longer Solr's. -->
  <initParams path="/select,/mlt">
    <lst name="defaults">
      <str name="df">text</str>
      <str name="sow">true</str>
      <str name="lowercaseOperators">true</str>
    </lst>
  </initParams>

  <requestHandler name="/select" class="solr.SearchHandler"/>
  <requestHandler name="/mlt" class="solr.MoreLikeThisHandler"/>
</config>
