package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.List;

/**
 * Takes what a body asks for, in its order. Each method throws {@link InvalidSearchException} for
 * what it refuses.
 */
public interface UpdateCommands {
  /** Takes the fields of a document. A name recurs for each of its values. */
  void add(List<InputValue.Member> fields);

  /** Refuses a name in a header that no document may have, even if no record has a value for it. */
  void requireField(String name);

  void deleteById(InputValue id);

  void deleteByQuery(String query);

  /** Takes a command that has no content, such as {@code commit}, or refuses an unknown one. */
  void command(String name);

  /** Takes an attribute of a command, such as {@code commitWithin}. */
  void option(String command, String name, String value);

  /** Takes the request's parameters, which javabin repeats in the body. */
  void parameters(Parameters repeated);

  /** Charges a name or value of so many characters, until the next add or delete has been taken. */
  void chargeValue(int chars);

  /** Charges heap that the reader holds across commands. */
  void retain(long bytes);

  /** The refusal of a document inside another. */
  static InvalidSearchException childDocument() {
    return new InvalidSearchException(
        "Child documents are not supported, since a document is one row. Write a tuple or a user type as JSON");
  }

  /** The refusal of a change to one field. Taken as an add, it would wipe the rest of the row. */
  static InvalidSearchException atomicUpdate(String field, String operation) {
    return new InvalidSearchException(
        "The field %s has the atomic update %s, and those are not supported. Send the whole document, or use CQL's UPDATE"
            .formatted(quote(field), quote(operation)));
  }
}
