package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.lucene.LocalParameters.Parameter;
import dev.cqlgate.translator.lucene.ParserCall.Boosted;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names that {@code f.NAME.qf} gives to lists of fields, for one use of edismax. */
final class FieldAliases {
  private static final Pattern PARAMETER = Pattern.compile("f\\.(.+)\\.qf");
  private static final Set<String> FIELD_LISTS = Set.of("qf", "pf", "pf2", "pf3");
  private static final int MAX_DEPTH = 16;
  private static final int MAX_STEPS = 10_000;

  private final ParserCall call;
  private final Map<String, List<Boosted>> expanded = new HashMap<>();
  private final UserParameters given;
  private int steps;

  FieldAliases(ParserCall call, UserParameters given) {
    this.call = call;
    this.given = call.parser() == QueryParser.EDISMAX ? given : UserParameters.NONE;
  }

  static boolean isParameter(String name) {
    return PARAMETER.matcher(name).matches();
  }

  /** The fields that a name stands for; none if it is no alias. */
  List<Boosted> fieldsOf(String name) {
    return expanded.computeIfAbsent(
        name, absent -> expand(definition(name), new HashSet<>(Set.of(name))));
  }

  /** The call without its aliases, and with their fields in its lists of fields. */
  ParserCall resolvedCall() {
    List<Parameter> resolved = new ArrayList<>();
    for (Parameter parameter : call.local().parameters()) {
      if (FIELD_LISTS.contains(parameter.name()) && given.isPresent()) {
        String list =
            expand(Boosted.listOf(parameter.literal()), new HashSet<>()).stream()
                .map(item -> item.name() + item.suffix())
                .collect(Collectors.joining(" "));
        resolved.add(new Parameter(parameter.name(), list, false));
      } else if (!isParameter(parameter.name())) {
        resolved.add(parameter);
      }
    }
    return new ParserCall(
        call.parser(), new LocalParameters(resolved), call.body(), call.defaultField());
  }

  private List<Boosted> definition(String name) {
    String parameter = "f." + name + ".qf";
    return call.local().has(parameter)
        ? call.items(parameter)
        : Boosted.listOf(String.join(" ", given.defaults(parameter)));
  }

  /** Within its own list, the name of an alias means the field of that name. */
  private List<Boosted> expand(List<Boosted> items, Set<String> open) {
    List<Boosted> fields = new ArrayList<>();
    for (Boosted item : items) {
      List<Boosted> own = open.contains(item.name()) ? List.of() : definition(item.name());
      steps += own.size();
      if (steps > MAX_STEPS || open.size() > MAX_DEPTH) {
        throw new InvalidSearchException(
            "The alias %s stands for too many fields or other aliases"
                .formatted(quote(item.name())));
      } else if (own.isEmpty()) {
        fields.add(item);
      } else {
        open.add(item.name());
        expand(own, open).forEach(field -> fields.add(within(item, field)));
        open.remove(item.name());
      }
    }
    return fields;
  }

  /** A field of an alias, with the alias's slop and the product of their boosts. */
  private static Boosted within(Boosted alias, Boosted field) {
    String slop = alias.suffix().replaceFirst("\\^[0-9.]+", "");
    BigDecimal boost = boostOf(alias).multiply(boostOf(field), MathContext.DECIMAL32);
    return new Boosted(field.name(), slop + "^" + boost.toPlainString());
  }

  private static BigDecimal boostOf(Boosted item) {
    int caret = item.suffix().indexOf('^');
    try {
      return BigDecimal.valueOf(
          caret < 0 ? 1 : Float.parseFloat(item.suffix().substring(caret + 1).split("~", -1)[0]));
    } catch (NumberFormatException misspelled) {
      throw new InvalidSearchException(
          "The boost in %s is no number".formatted(quote(item.name() + item.suffix())));
    }
  }
}
