package dev.cqlgate.gateway.http.verify;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.cqlgate.indexer.verify.Findings;
import org.jspecify.annotations.Nullable;

/**
 * One line of the route's reply, with exactly one component set. The last line is a result or an
 * error.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record VerifyEvent(
    @Nullable Findings progress, @Nullable Findings result, @Nullable String error) {
  private static final ObjectMapper JSON =
      JsonMapper.builder().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();

  public static VerifyEvent parse(String line) throws JsonProcessingException {
    return JSON.readValue(line, VerifyEvent.class);
  }

  String toLine() {
    return JSON.valueToTree(this) + "\n";
  }
}
