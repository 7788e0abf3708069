package dev.cqlgate.session.terms;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import com.datastax.oss.driver.api.core.uuid.Uuids;
import dev.cqlgate.cql.Term;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway knows of Cassandra's functions: which they are, and which vary by themselves.
 */
final class NativeFunctions {
  private static final String NATIVE_TYPE =
      "(ascii|bigint|boolean|counter|date|decimal|double|duration|float|inet|int|smallint|text|time|timestamp|timeuuid|tinyint|uuid|varchar|varint)";

  /** Most functions have an older spelling without underscores. */
  private static final Pattern NATIVE =
      Pattern.compile(
          String.join(
              "|",
              "now|uuid|current_?(timeuuid|timestamp|date|time)|(min|max)_?timeuuid",
              "to_?(date|timestamp)|tounixtimestamp|to_unix_timestamp|floor|token|(to|from)_?json",
              "(blobas|blob_as_|castas|cast_as_)" + NATIVE_TYPE,
              NATIVE_TYPE + "(asblob|_as_blob)",
              "abs|exp|log|log10|round|map_(keys|values)|collection_(count|min|max|sum|avg)",
              "mask_(null|default|replace|inner|outer|hash)|similarity_(cosine|euclidean|dot_product)"));

  private static final Pattern VARYING = Pattern.compile("now|uuid|current[a-z]+");

  private NativeFunctions() {}

  static boolean isNative(Term.Call call) {
    return call.function().keyspace().orElse("system").equals("system")
        && NATIVE.matcher(call.function().name()).matches();
  }

  static boolean isToken(Term.Call call) {
    return nativeName(call).equals("token");
  }

  static boolean isFromJson(Term.Call call) {
    return nativeName(call).equals("fromjson") && call.children().size() == 1;
  }

  /**
   * Tells whether a term may have another value each time. Any user-defined function may, and so
   * may the timestamp {@code 'now'} and a host's name.
   */
  static boolean mayVary(Term term, DataType type) {
    if (term instanceof Term.Marker) {
      return false;
    }
    return type.equals(DataTypes.INET) || term.walk().anyMatch(NativeFunctions::variesByItself);
  }

  /** Generates the value of a clock or random function as Cassandra would, or gives null. */
  static @Nullable ByteBuffer generate(Term.Call call, DataType type) {
    if (call.children().isEmpty()) {
      return switch (nativeName(call)) {
        case "now", "currenttimeuuid" -> LiteralEncoder.uuid(Uuids.timeBased(), type);
        case "uuid" -> LiteralEncoder.uuid(UUID.randomUUID(), type);
        case "currenttimestamp" -> millisecondsNow(type, DataTypes.TIMESTAMP);
        case "currentdate" -> today(type);
        case "currenttime" ->
            type.equals(DataTypes.TIME)
                ? LiteralEncoder.cell(TypeCodecs.TIME, LocalTime.now(ZoneOffset.UTC))
                : null;
        default -> null;
      };
    }
    if (call.children().size() != 1 || !isNow(call.children().get(0))) {
      return null;
    }
    return switch (nativeName(call)) {
      case "totimestamp" -> millisecondsNow(type, DataTypes.TIMESTAMP);
      case "tounixtimestamp" -> millisecondsNow(type, DataTypes.BIGINT);
      case "todate" -> today(type);
      default -> null;
    };
  }

  private static boolean variesByItself(Term term) {
    if (term instanceof Term.Call call) {
      return !isNative(call) || VARYING.matcher(nativeName(call)).matches();
    }
    return term instanceof Term.Constant constant && constant.text().equalsIgnoreCase("now");
  }

  private static boolean isNow(Term term) {
    return term instanceof Term.Call call
        && call.children().isEmpty()
        && nativeName(call).equals("now");
  }

  private static @Nullable ByteBuffer millisecondsNow(DataType receiver, DataType returned) {
    return receiver.equals(returned) ? LiteralEncoder.longCell(System.currentTimeMillis()) : null;
  }

  private static @Nullable ByteBuffer today(DataType receiver) {
    return receiver.equals(DataTypes.DATE)
        ? LiteralEncoder.cell(TypeCodecs.DATE, LocalDate.now(ZoneOffset.UTC))
        : null;
  }

  /** Returns the name without underscores, or an empty one for a user's function. */
  private static String nativeName(Term.Call call) {
    return isNative(call) ? call.function().name().replace("_", "") : "";
  }
}
