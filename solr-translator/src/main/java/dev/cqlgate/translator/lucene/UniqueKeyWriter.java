package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.function.Function;

/** Writes conditions on DSE's field {@code _uniqueKey}, which no document has, as ones on ids. */
public final class UniqueKeyWriter {
  public static final String FIELD = "_uniqueKey";

  private final TableShape table;
  private final FieldResolver fields;
  private final Function<String, RowKey> parser;

  public UniqueKeyWriter(TableShape table, FieldResolver fields, Function<String, RowKey> parser) {
    this.table = table;
    this.fields = fields;
    this.parser = parser;
  }

  String write(Clause.Body body, String slop) {
    if (body instanceof Clause.Glob glob && glob.pattern().matchesAll()) {
      return LuceneSyntax.ALL_ROWS;
    } else if (body instanceof Clause.Text key && slop.isEmpty()) {
      return anyOf(List.of(key.text()));
    }
    throw wholeKeysOnly();
  }

  String anyOf(List<String> keys) {
    table.primaryKey().forEach(fields::touch);
    return LuceneSyntax.anyOf(
        keys.stream()
            .map(key -> LuceneSyntax.term(DocumentFields.ID, parser.apply(key).solrId()))
            .toList());
  }

  static InvalidSearchException wholeKeysOnly() {
    return new InvalidSearchException(
        FIELD + " matches only whole keys. For a range or a pattern, search the key's columns");
  }
}
