package dev.cqlgate.translator;

import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Optional;

/** What the search service must know of any query: what it can reveal, and what it joins. */
public interface TranslatedQuery {
  SearchOptions options();

  /** The main query as the user wrote it. */
  String query();

  /** The masked columns that the search matches, sorts, facets or highlights by. */
  List<String> maskedColumns();

  /** The joins in its queries. Its requests can be sent only with their results. */
  List<JoinCall> joins();

  /** Translates one of its joins, or a join inside one, for the index that the join names. */
  PartitionSearch joined(JoinCall join, TableShape table, IndexSchema tableSchema);

  /**
   * A search for the partitions that its result can come from, whatever its joins find. Empty if
   * that is all of them.
   */
  Optional<PartitionSearch> withoutJoins();

  /** Replaces the names of hidden fields in a message from Solr with the user's names. */
  String withUserFieldNames(String message);
}
