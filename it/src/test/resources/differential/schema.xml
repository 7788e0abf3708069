<?xml version="1.0" encoding="UTF-8"?>
<!-- Both the gateway's index and the plain Solr collection are made of this file. -->
<schema name="products" version="1.6">
  <fieldType name="string" class="solr.StrField" docValues="true"/>
  <fieldType name="int" class="solr.TrieIntField" docValues="true"/>
  <fieldType name="long" class="solr.TrieLongField" docValues="true"/>
  <fieldType name="float" class="solr.TrieFloatField" docValues="true"/>
  <fieldType name="double" class="solr.TrieDoubleField" docValues="true"/>
  <fieldType name="date" class="solr.TrieDateField" docValues="true"/>
  <fieldType name="boolean" class="solr.BoolField" docValues="true"/>
  <fieldType name="point" class="solr.LatLonPointSpatialField" docValues="true"/>
  <fieldType name="words" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer class="solr.StandardTokenizerFactory"/>
      <filter class="solr.LowerCaseFilterFactory"/>
    </analyzer>
  </fieldType>

  <field name="id" type="string" indexed="true" stored="true"/>
  <field name="name" type="words" indexed="true" stored="true"/>
  <field name="body" type="words" indexed="true" stored="true"/>
  <field name="notes" type="words" indexed="true" stored="true" multiValued="true"/>
  <field name="brand" type="string" indexed="true" stored="true"/>
  <field name="kind" type="string" indexed="true" stored="true"/>
  <field name="tags" type="string" indexed="true" stored="true" multiValued="true"/>
  <field name="price" type="double" indexed="true" stored="true"/>
  <field name="rating" type="float" indexed="true" stored="true"/>
  <field name="stock" type="int" indexed="true" stored="true"/>
  <field name="sold" type="long" indexed="true" stored="true"/>
  <field name="added" type="date" indexed="true" stored="true"/>
  <field name="active" type="boolean" indexed="true" stored="true"/>
  <field name="spot" type="point" indexed="true" stored="true"/>
  <dynamicField name="attr_*" type="string" indexed="true" stored="true"/>
  <field name="text" type="words" indexed="true" stored="false" multiValued="true"/>
  <field name="_version_" type="long" indexed="false" stored="false" useDocValuesAsStored="false"/>

  <copyField source="name" dest="text"/>
  <copyField source="body" dest="text"/>
  <uniqueKey>id</uniqueKey>
</schema>
