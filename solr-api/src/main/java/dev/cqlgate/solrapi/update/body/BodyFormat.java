package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The formats of an update's body. */
public enum BodyFormat {
  JSON,
  /** Documents without commands, such as JSON lines. */
  JSON_DOCUMENTS,
  XML,
  CSV,
  JAVABIN;

  private static final Map<String, BodyFormat> BY_PATH =
      Map.of(
          "/update/json", JSON,
          "/update/json/docs", JSON_DOCUMENTS,
          "/update/csv", CSV,
          "/update/javabin", JAVABIN);

  private static final Map<String, BodyFormat> BY_TYPE =
      Map.of(
          "application/json", JSON,
          "text/json", JSON,
          "application/x-ndjson", JSON_DOCUMENTS,
          "application/jsonl", JSON_DOCUMENTS,
          "application/xml", XML,
          "text/xml", XML,
          "application/csv", CSV,
          "text/csv", CSV,
          "application/javabin", JAVABIN);

  /** Types that say nothing of the format. */
  private static final Set<String> UNSPECIFIC =
      Set.of("", "application/x-www-form-urlencoded", "application/octet-stream", "text/plain");

  private static final int JAVABIN_VERSION = 2;

  /** Whether a path names a format. */
  public static boolean hasPath(String path) {
    return BY_PATH.containsKey(path);
  }

  /** The format that the path names, or else the Content-Type, or else the body's start. */
  public static BodyFormat of(String path, Content body) {
    BodyFormat named = BY_PATH.getOrDefault(path, BY_TYPE.get(body.mediaType()));
    if (named != null && !body.mediaType().startsWith("multipart/")) {
      return named;
    }
    return (UNSPECIFIC.contains(body.mediaType()) ? sniff(body) : Optional.<BodyFormat>empty())
        .orElseThrow(
            () ->
                new InvalidSearchException(
                    "The format of a body with the Content-Type %s is unknown. Send it as application/json, application/xml, text/csv or application/javabin"
                        .formatted(quote(body.type()))));
  }

  /** Whether a parameter is one of this format's own. */
  public boolean accepts(String parameter) {
    return switch (this) {
      case JSON, JSON_DOCUMENTS -> JsonBody.PARAMETERS.contains(parameter);
      case CSV -> CsvOptions.accepts(parameter);
      case XML, JAVABIN -> false;
    };
  }

  /**
   * Reads a whole body.
   *
   * @throws InvalidSearchException if it is malformed, or a command is refused
   */
  public void read(Content body, Parameters parameters, UpdateCommands commands) {
    if (this == JAVABIN) {
      JavabinBody.read(body, commands);
      return;
    }
    try (Reader text = BodyText.open(body)) {
      switch (this) {
        case XML -> XmlBody.read(text, commands);
        case CSV -> CsvBody.read(text, new CsvOptions(parameters), commands);
        default -> JsonBody.read(text, this == JSON_DOCUMENTS, parameters, commands);
      }
    } catch (CharacterCodingException undecodable) {
      throw new InvalidSearchException(
          "The body is not valid %s. Name its encoding in the Content-Type, as in text/csv; charset=windows-1252"
              .formatted(BodyText.charset(body)));
    } catch (JsonProcessingException malformed) {
      throw new InvalidSearchException(
          "The body is not valid %s%s: %s"
              .formatted(
                  this == CSV ? "CSV" : "JSON",
                  Optional.ofNullable(malformed.getLocation())
                      .map(
                          at ->
                              " at line %s, column %s".formatted(at.getLineNr(), at.getColumnNr()))
                      .orElse(""),
                  malformed
                      .getOriginalMessage()
                      .replaceAll(
                          "(?s) \\((start marker|for \\w+ starting) at .*|, from `.*`", "")));
    } catch (IOException unreadable) {
      throw new InvalidSearchException("The body cannot be read: " + unreadable.getMessage());
    }
  }

  private static Optional<BodyFormat> sniff(Content body) {
    if (body.bytes().get(body.bytes().position()) == JAVABIN_VERSION) {
      return Optional.of(JAVABIN);
    }
    String start = BodyText.start(body).stripLeading();
    if (start.startsWith("<")) {
      return Optional.of(XML);
    }
    return start.startsWith("[") || start.startsWith("{") ? Optional.of(JSON) : Optional.empty();
  }
}
