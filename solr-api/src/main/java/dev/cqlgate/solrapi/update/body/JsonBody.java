package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.documents.JsonInput;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads Solr's JSON: arrays of documents, and objects of commands whose names may recur. */
final class JsonBody {
  static final Set<String> PARAMETERS = Set.of("json.command", "split", "f");

  private static final String ADD = "add";
  private static final String DELETE = "delete";

  private final JsonParser parser;
  private final UpdateCommands commands;

  private JsonBody(JsonParser parser, UpdateCommands commands) {
    this.parser = parser;
    this.commands = commands;
  }

  /** With {@code documents}, an object at the top is a document rather than commands. */
  static void read(Reader text, boolean documents, Parameters parameters, UpdateCommands commands)
      throws IOException {
    requireDefault(parameters, "split", List.of("/"));
    requireDefault(parameters, "f", List.of("$FQN:/**", "/**", "/*"));
    boolean hasCommands = parameters.flag("json.command").orElse(!documents);
    try (JsonParser parser = JsonInput.open(text)) {
      JsonBody body = new JsonBody(parser, commands);
      while (parser.nextToken() != null) {
        if (hasCommands && parser.isExpectedStartObjectToken()) {
          body.readCommands();
        } else {
          body.oneOrEach(() -> body.add(body.value()));
        }
      }
    }
  }

  private static void requireDefault(Parameters parameters, String name, List<String> defaults) {
    for (String value : parameters.all(name)) {
      if (!defaults.contains(value)) {
        throw Parameters.wrongValue(name, defaults.get(0) + ", since JSON is not reshaped", value);
      }
    }
  }

  private void readCommands() throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken start = parser.nextToken();
      if (name.equals(ADD) && start == JsonToken.START_ARRAY) {
        oneOrEach(() -> add(value()));
      } else if (name.equals(ADD)) {
        addWithOptions(value());
      } else if (name.equals(DELETE)) {
        oneOrEach(() -> delete(value()));
      } else {
        commands.command(name);
        for (InputValue.Member option : members(name, value())) {
          commands.option(name, option.name(), option.value().text());
        }
      }
    }
  }

  private void add(InputValue document) {
    commands.add(members("A document", document));
  }

  private void addWithOptions(InputValue command) {
    add(content(ADD, members(ADD, command), List.of("doc")).value());
  }

  private void delete(InputValue command) {
    InputValue.Member content =
        command instanceof InputValue.Members object
            ? content(DELETE, object.members(), List.of("id", "query"))
            : new InputValue.Member("id", command);
    if (content.name().equals("id")) {
      commands.deleteById(content.value());
    } else if (content.value() instanceof InputValue.Text query) {
      commands.deleteByQuery(query.text());
    } else {
      throw new InvalidSearchException(
          "The query of a delete must be a string, not " + quote(content.value().text()));
    }
  }

  /** The one member that has one of these names. The others are options. */
  private InputValue.Member content(
      String command, List<InputValue.Member> members, List<String> names) {
    List<InputValue.Member> found = new ArrayList<>();
    for (InputValue.Member member : members) {
      if (names.contains(member.name())) {
        found.add(member);
      } else {
        commands.option(command, member.name(), member.value().text());
      }
    }
    if (found.size() != 1) {
      throw new InvalidSearchException(
          "Each %s needs exactly one %s".formatted(command, String.join(" or ", names)));
    }
    return found.get(0);
  }

  private List<InputValue.Member> members(String what, InputValue value) {
    if (value instanceof InputValue.Members object) {
      return object.members();
    }
    throw new InvalidSearchException(
        "%s must be a JSON object, unlike %s at line %s"
            .formatted(what, quote(value.text()), parser.currentLocation().getLineNr()));
  }

  private InputValue value() throws IOException {
    return JsonInput.read(parser, commands::chargeValue);
  }

  /** Runs a step at the current value, or at each element if that is an array. */
  private void oneOrEach(Step step) throws IOException {
    if (!parser.isExpectedStartArrayToken()) {
      step.run();
      return;
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      step.run();
    }
  }

  private interface Step {
    void run() throws IOException;
  }
}
