package dev.cqlgate.translator.mlt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.search.similarities.ClassicSimilarity;
import org.apache.lucene.util.PriorityQueue;

/**
 * Chooses the terms that best describe one seed, as Lucene's MoreLikeThis does. That class needs an
 * index at hand; this one is told the frequencies, so that they can be those of all shards.
 */
public final class TermChooser {
  /**
   * The bounds on the chosen terms.
   *
   * @param maxRowPercent if present, replaces {@code maxRows} by a share of all rows
   * @param maxWordLength zero for no limit
   * @param boost whether terms are weighted by how well they describe the seed
   */
  public record Options(
      int minOccurrences,
      int minRows,
      int maxRows,
      Optional<Integer> maxRowPercent,
      int minWordLength,
      int maxWordLength,
      int maxTerms,
      boolean boost) {}

  /** What the index knows of the candidates. */
  public interface Frequencies {
    long rows();

    long rowsWith(String field);

    long rowsWith(Term term);
  }

  public record Term(String field, String text) {}

  public record Chosen(Term term, float boost) {}

  private final Options options;

  /** Hash maps as in Lucene, since their order decides between terms of equal scores. */
  private final Map<String, Map<String, Integer>> occurrences = new HashMap<>();

  public TermChooser(Options options) {
    this.options = options;
  }

  /** Adds one occurrence of a term in the seed. */
  public void add(String field, String text) {
    if (text.length() >= options.minWordLength
        && (options.maxWordLength <= 0 || text.length() <= options.maxWordLength)) {
      Map<String, Integer> ofField = occurrences.computeIfAbsent(field, absent -> new HashMap<>());
      // Unlike merge, put keeps the order within a bucket that Lucene's map has.
      ofField.put(text, ofField.getOrDefault(text, 0) + 1);
    }
  }

  /** The terms whose frequencies {@link #choose} needs. */
  public List<Term> candidates() {
    List<Term> candidates = new ArrayList<>();
    occurrences.forEach(
        (field, terms) ->
            terms.forEach(
                (text, count) -> {
                  if (count >= options.minOccurrences) {
                    candidates.add(new Term(field, text));
                  }
                }));
    return candidates;
  }

  /** The best terms, the weakest first. */
  public List<Chosen> choose(Frequencies index) {
    PriorityQueue<Chosen> best =
        new PriorityQueue<>(options.maxTerms) {
          @Override
          protected boolean lessThan(Chosen first, Chosen second) {
            return first.boost < second.boost;
          }
        };
    long maxRows =
        options
            .maxRowPercent
            .map(percent -> percent * index.rows() / 100)
            .orElse((long) options.maxRows);
    ClassicSimilarity similarity = new ClassicSimilarity();
    for (Term term : candidates()) {
      long rows = index.rowsWith(term);
      if (rows >= Math.max(1, options.minRows) && rows <= maxRows) {
        int count = occurrences.getOrDefault(term.field, Map.of()).getOrDefault(term.text, 0);
        Chosen scored = new Chosen(term, count * similarity.idf(rows, index.rowsWith(term.field)));
        if (best.size() < options.maxTerms) {
          best.add(scored);
        } else if (best.size() > 0 && best.top().boost < scored.boost) {
          best.updateTop(scored);
        }
      }
    }
    List<Chosen> chosen = new ArrayList<>();
    float weakest = best.size() == 0 ? 1 : best.top().boost;
    while (best.size() > 0) {
      Chosen next = best.pop();
      chosen.add(new Chosen(next.term, options.boost ? next.boost / weakest : 1));
    }
    return chosen;
  }
}
