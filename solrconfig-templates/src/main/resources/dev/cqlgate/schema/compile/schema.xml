<?xml version="1.0" encoding="UTF-8"?>
<schema name="cqlgate" version="1.6">
  <!-- Written by cqlgate, which replaces it at every reload. Edit the index with ALTER SEARCH INDEX. -->
  <uniqueKey>_cg_id</uniqueKey>
  <fieldType class="solr.BinaryField" name="_cg_bytes"/>
  <fieldType class="solr.BoolField" name="_cg_flag"/>
  <fieldType class="solr.DoublePointField" docValues="true" name="_cg_double" stored="false"/>
  <fieldType class="solr.TextField" name="_cg_lines">
    <analyzer>
      <tokenizer class="solr.PatternTokenizerFactory" pattern="\n"/>
    </analyzer>
  </fieldType>
  <fieldType class="solr.LongPointField" name="_cg_long"/>
  <fieldType class="solr.StrField" name="_cg_string"/>
  <fieldType class="solr.TextField" name="_cg_words" positionIncrementGap="100">
    <analyzer>
      <tokenizer class="solr.StandardTokenizerFactory"/>
      <filter class="solr.LowerCaseFilterFactory"/>
    </analyzer>
  </fieldType>
  <field docValues="true" indexed="true" name="_cg_id" required="true" stored="false" type="_cg_string"/>
  <field docValues="true" indexed="false" name="_cg_key" stored="false" type="_cg_bytes"/>
  <field indexed="true" name="_cg_partition" stored="false" type="_cg_string"/>
  <field docValues="true" indexed="true" name="_cg_token" stored="false" type="_cg_long"/>
  <field docValues="true" indexed="false" name="_cg_rank" stored="false" type="_cg_long"/>
  <field docValues="true" indexed="true" name="_cg_expiry" stored="false" type="_cg_long"/>
  <field docValues="true" indexed="false" name="_cg_hash" stored="false" type="_cg_long"/>
  <field docValues="true" indexed="false" name="_version_" stored="false" type="_cg_long"/>
  <field indexed="true" name="_cg_live" stored="false" type="_cg_flag"/>
  <field indexed="true" name="_cg_child" stored="false" type="_cg_flag"/>
  <field indexed="true" name="_cg_rejected" stored="true" type="_cg_string"/>
  <field indexed="true" multiValued="true" name="_cg_cells" stored="false" type="_cg_string"/>
</schema>
