package dev.cqlgate.schema.compile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects a sentence for each thing in the user's files that is changed or dropped. */
final class CompileReport {
  private final Map<String, Boolean> isWarning = new LinkedHashMap<>();

  /** Records a change that the user is warned about when the index is created. */
  void warn(String sentence) {
    isWarning.put(sentence, true);
  }

  /** Records a lossless translation, of the kind that generated files need too. */
  void note(String sentence) {
    isWarning.putIfAbsent(sentence, false);
  }

  List<String> warnings() {
    return all().stream().filter(isWarning::get).toList();
  }

  List<String> all() {
    return List.copyOf(isWarning.keySet());
  }
}
