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

  <requestHandler name="/shop" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="qf">name^3 body</str>
      <str name="q.alt">*:*</str>
      <str name="sort">id asc</str>
      <int name="rows">3</int>
    </lst>
    <lst name="appends">
      <str name="fq">active:true</str>
    </lst>
    <lst name="invariants">
      <str name="fl">id,name</str>
    </lst>
  </requestHandler>

  <searchComponent name="suggest" class="solr.SuggestComponent">
    <lst name="suggester">
      <str name="name">alphabetical</str>
      <str name="lookupImpl">org.apache.solr.spelling.suggest.tst.TSTLookupFactory</str>
      <str name="field">body</str>
      <str name="buildOnStartup">false</str>
    </lst>
    <lst name="suggester">
      <str name="name">common</str>
      <str name="lookupImpl">WFSTLookupFactory</str>
      <str name="field">body</str>
      <float name="threshold">0.3</float>
      <str name="buildOnStartup">false</str>
    </lst>
    <lst name="suggester">
      <str name="name">start</str>
      <str name="lookupImpl">AnalyzingLookupFactory</str>
      <str name="dictionaryImpl">DocumentDictionaryFactory</str>
      <str name="field">name</str>
      <str name="weightField">stock</str>
      <str name="suggestAnalyzerFieldType">words</str>
      <str name="buildOnStartup">false</str>
    </lst>
    <lst name="suggester">
      <str name="name">fuzzy</str>
      <str name="lookupImpl">FuzzyLookupFactory</str>
      <str name="dictionaryImpl">DocumentDictionaryFactory</str>
      <str name="field">name</str>
      <str name="weightField">stock</str>
      <str name="suggestAnalyzerFieldType">words</str>
      <str name="buildOnStartup">false</str>
    </lst>
    <lst name="suggester">
      <str name="name">fuzzier</str>
      <str name="lookupImpl">FuzzyLookupFactory</str>
      <str name="dictionaryImpl">DocumentDictionaryFactory</str>
      <str name="field">kind</str>
      <str name="maxEdits">2</str>
      <str name="suggestAnalyzerFieldType">words</str>
      <str name="buildOnStartup">false</str>
    </lst>
    <lst name="suggester">
      <str name="name">notes</str>
      <str name="lookupImpl">AnalyzingLookupFactory</str>
      <str name="dictionaryImpl">DocumentExpressionDictionaryFactory</str>
      <str name="field">notes</str>
      <str name="weightExpression">stock * 2 + 1</str>
      <str name="sortField">stock</str>
      <str name="payloadField">id</str>
      <str name="suggestAnalyzerFieldType">words</str>
      <str name="buildOnStartup">false</str>
    </lst>
    <lst name="suggester">
      <str name="name">infix</str>
      <str name="lookupImpl">AnalyzingInfixLookupFactory</str>
      <str name="dictionaryImpl">DocumentDictionaryFactory</str>
      <str name="field">name</str>
      <str name="weightField">sold</str>
      <str name="payloadField">id</str>
      <str name="contextField">kind</str>
      <str name="indexPath">infix</str>
      <str name="suggestAnalyzerFieldType">words</str>
      <str name="buildOnStartup">false</str>
    </lst>
    <lst name="suggester">
      <str name="name">blended</str>
      <str name="lookupImpl">BlendedInfixLookupFactory</str>
      <str name="dictionaryImpl">DocumentDictionaryFactory</str>
      <str name="field">name</str>
      <str name="weightField">sold</str>
      <str name="indexPath">blended</str>
      <str name="suggestAnalyzerFieldType">words</str>
      <str name="buildOnStartup">false</str>
    </lst>
  </searchComponent>
  <requestHandler name="/suggest" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="suggest">true</str>
      <str name="suggest.count">5</str>
    </lst>
    <arr name="components">
      <str>suggest</str>
    </arr>
  </requestHandler>

  <searchComponent name="speller" class="solr.SpellCheckComponent">
    <str name="queryAnalyzerFieldType">words</str>
    <lst name="spellchecker">
      <str name="name">default</str>
      <str name="classname">solr.DirectSolrSpellChecker</str>
      <str name="field">text</str>
      <float name="maxQueryFrequency">0.999</float>
    </lst>
    <lst name="spellchecker">
      <str name="name">breaks</str>
      <str name="classname">solr.WordBreakSolrSpellChecker</str>
      <str name="field">text</str>
      <str name="combineWords">true</str>
      <str name="breakWords">true</str>
    </lst>
  </searchComponent>
  <requestHandler name="/spell" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="df">text</str>
      <str name="rows">0</str>
      <str name="spellcheck">true</str>
    </lst>
    <arr name="last-components">
      <str>speller</str>
    </arr>
  </requestHandler>
</config>
