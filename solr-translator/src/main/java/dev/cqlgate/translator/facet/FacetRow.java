package dev.cqlgate.translator.facet;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.cqlgate.translator.facet.Facets.Bucket;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * DSE's one row of facets: a column of compact JSON for each kind. It is written straight from
 * Solr's counts, since a copy of a large facet would take more heap than its JSON. Not thread-safe:
 * use it from one thread at a time.
 */
public final class FacetRow {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8).build();

  private final Map<FacetKind, Map<String, Facet>> columns = new EnumMap<>(FacetKind.class);
  private final boolean json;
  private final Map<?, ?> counts;
  private final Predicate<Bucket> gone;
  private final Map<Set<FacetKind>, Long> lengths = new HashMap<>();

  /** Counts the bytes written, and also stores them if it has a buffer. */
  private static final class Sink extends OutputStream {
    private final @Nullable ByteBuffer buffer;
    private long length;

    Sink(@Nullable ByteBuffer buffer) {
      this.buffer = buffer;
    }

    @Override
    public void write(int single) {
      write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) {
      length += count;
      if (buffer != null) {
        buffer.put(bytes, offset, count);
      }
    }
  }

  /**
   * Creates a row that keeps a reference to the counts.
   *
   * @param gone whether to omit an empty bucket; called for each when the row is first measured and
   *     when it is written
   */
  FacetRow(List<Facet> facets, boolean json, Map<?, ?> counts, Predicate<Bucket> gone) {
    facets.forEach(
        facet ->
            columns
                .computeIfAbsent(facet.kind(), kind -> new LinkedHashMap<>())
                .put(facet.label(), facet));
    this.json = json;
    this.counts = counts;
    this.gone = gone;
  }

  /** The total size of the cells in bytes, computed without allocating them. */
  public long length() {
    return kindsByCell().stream().mapToLong(this::length).sum();
  }

  private long length(Set<FacetKind> kinds) {
    return lengths.computeIfAbsent(kinds, absent -> write(kinds, null));
  }

  public List<ByteBuffer> cells() {
    List<ByteBuffer> cells = new ArrayList<>();
    for (Set<FacetKind> kinds : kindsByCell()) {
      ByteBuffer cell = ByteBuffer.allocate(Math.toIntExact(length(kinds)));
      write(kinds, cell);
      cells.add(cell.flip());
    }
    return cells;
  }

  private List<Set<FacetKind>> kindsByCell() {
    return json ? List.of(columns.keySet()) : columns.keySet().stream().map(Set::of).toList();
  }

  /**
   * Writes a cell and returns its length. For SELECT JSON, the spacing between columns is
   * Cassandra's.
   */
  private long write(Set<FacetKind> kinds, @Nullable ByteBuffer cell) {
    Sink sink = new Sink(cell);
    try (JsonGenerator out = JSON.createGenerator(sink).setRootValueSeparator(null)) {
      String separator = "{";
      for (FacetKind kind : kinds) {
        out.writeRaw(json ? separator + '"' + kind.column() + "\": " : "");
        writeColumn(kind, out);
        separator = ", ";
      }
      out.writeRaw(json ? "}" : "");
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return sink.length;
  }

  /**
   * Writes the facets of one kind. It skips any that Solr did not compute before its time ran out.
   */
  private void writeColumn(FacetKind kind, JsonGenerator out) throws IOException {
    Map<?, ?> byKey =
        counts.get(kind.column()) instanceof Map<?, ?> ofKind ? new HashMap<>(ofKind) : Map.of();
    out.writeStartObject();
    for (Facet facet : columns.getOrDefault(kind, Map.of()).values()) {
      Object result = byKey.get(facet.key());
      if (result == null) {
        continue;
      }
      out.writeFieldName(facet.label());
      switch (kind) {
        case FIELD -> writeField(facet, (Map<?, ?>) result, out);
        case PIVOT -> writePivot(facet, 0, (List<?>) result, out);
        case DATE, RANGE -> writeRanges(facet, (Map<?, ?>) result, out);
        case QUERY, INTERVAL, HEATMAP -> out.writeObject(result);
      }
    }
    out.writeEndObject();
  }

  private static void writeRanges(Facet facet, Map<?, ?> result, JsonGenerator out)
      throws IOException {
    int minCount = facet.rangeMinCount();
    out.writeStartObject();
    for (Map.Entry<?, ?> member : result.entrySet()) {
      out.writeFieldName(String.valueOf(member.getKey()));
      if (member.getValue() instanceof Map<?, ?> counts) {
        out.writeStartObject();
        for (Map.Entry<?, ?> range : counts.entrySet()) {
          long count = ((Number) range.getValue()).longValue();
          if (count >= minCount) {
            out.writeNumberField(String.valueOf(range.getKey()), count);
          }
        }
        out.writeEndObject();
      } else {
        out.writeObject(member.getValue());
      }
    }
    out.writeEndObject();
  }

  private void writeField(Facet facet, Map<?, ?> buckets, JsonGenerator out) throws IOException {
    FacetSyntax.CQL.checkBuckets(facet.label(), buckets.size());
    boolean hasEmptyText = false;
    out.writeStartObject();
    for (Map.Entry<?, ?> bucket : buckets.entrySet()) {
      Object term = bucket.getKey();
      long count = ((Number) bucket.getValue()).longValue();
      if (term == null) {
        // Solr's JSON names the bucket for missing values "". Use "null" if the empty string is a
        // value too.
        out.writeNumberField(hasEmptyText ? "null" : "", count);
      } else if (!isGone(facet, 0, term, count)) {
        hasEmptyText |= term.equals("");
        out.writeNumberField(term.toString(), count);
      }
    }
    out.writeEndObject();
  }

  /**
   * Writes one level of a pivot, with the user's name for the field instead of the hidden field's.
   */
  private void writePivot(Facet facet, int depth, List<?> level, JsonGenerator out)
      throws IOException {
    FacetSyntax.CQL.checkBuckets(facet.label(), level.size());
    out.writeStartArray();
    for (Object solrEntry : level) {
      Map<?, ?> entry = (Map<?, ?>) solrEntry;
      Object value = entry.get("value");
      long count = ((Number) requireNonNull(entry.get("count"))).longValue();
      if (value == null || !isGone(facet, depth, value, count)) {
        out.writeStartObject();
        out.writeStringField("field", facet.fields().get(depth).name());
        out.writeObjectField("value", value);
        out.writeNumberField("count", count);
        if (entry.get("pivot") instanceof List<?> next) {
          out.writeFieldName("pivot");
          writePivot(facet, depth + 1, next, out);
        }
        out.writeEndObject();
      }
    }
    out.writeEndArray();
  }

  private boolean isGone(Facet facet, int depth, Object value, long count) {
    return count == 0
        && gone.test(new Bucket(facet.fields().get(depth).solrName(), value.toString()));
  }
}
