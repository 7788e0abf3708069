package dev.cqlgate.solrapi.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.data.CqlDuration;
import com.datastax.oss.driver.api.core.data.CqlVector;
import com.datastax.oss.driver.api.core.data.TupleValue;
import com.datastax.oss.driver.api.core.data.UdtValue;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.ListType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.datastax.oss.driver.api.core.type.VectorType;
import com.datastax.oss.driver.api.core.type.codec.registry.CodecRegistry;
import com.datastax.oss.driver.api.core.uuid.Uuids;
import com.datastax.oss.driver.internal.core.type.UserDefinedTypeBuilder;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.documents.CellFormatter;
import dev.cqlgate.solrapi.documents.CellParser;
import dev.cqlgate.solrapi.documents.RowFields;
import dev.cqlgate.types.CellOrder;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.CustomTypes;
import dev.cqlgate.types.Validators;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.client.solrj.util.ClientUtils;
import org.apache.solr.common.SolrInputDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rows that the driver encoded must come back from their documents, byte for byte. */
class DocumentRoundTripTest {
  private static final int ROWS = 15;

  private static final List<DataType> SCALARS =
      Stream.of(
              ("ascii bigint blob boolean date decimal double duration float inet int smallint text"
                      + " time timestamp timeuuid tinyint uuid varint")
                  .split(" "))
          .map(name -> Validators.scalarType(name).orElseThrow())
          .toList();

  private final Random random = new Random(14);

  static Stream<DataType> types() {
    return SCALARS.stream()
        .flatMap(
            scalar -> {
              DataType tuple = DataTypes.tupleOf(scalar, DataTypes.frozenListOf(scalar));
              DataType user =
                  new UserDefinedTypeBuilder("ks", "u")
                      .withField("one", scalar)
                      .withField("map", DataTypes.frozenMapOf(scalar, tuple))
                      .frozen()
                      .build();
              return Stream.of(
                  scalar,
                  DataTypes.listOf(scalar),
                  DataTypes.setOf(scalar),
                  DataTypes.mapOf(DataTypes.INT, scalar),
                  DataTypes.mapOf(DataTypes.TEXT, user),
                  DataTypes.vectorOf(scalar, 2),
                  DataTypes.listOf(DataTypes.frozenListOf(scalar)),
                  DataTypes.listOf(DataTypes.frozenMapOf(DataTypes.TEXT, scalar)),
                  DataTypes.mapOf(DataTypes.INT, DataTypes.frozenMapOf(scalar, scalar)),
                  DataTypes.mapOf(DataTypes.INT, DataTypes.frozenListOf(scalar)),
                  DataTypes.listOf(user),
                  tuple,
                  user);
            });
  }

  @ParameterizedTest
  @MethodSource("types")
  void aCellComesBackFromItsTextAndItsDocument(DataType type) throws IOException {
    Column column = FakeScope.column("v", type);
    Plans plans = plansFor(column);
    for (int i = 0; i < ROWS; i++) {
      ByteBuffer cell = encode(type, value(type));
      String text = CellFormatter.of(type, cell);
      assertThat(CellParser.parse(type, text)).as(text).isEqualTo(cell);

      SolrInputDocument document = new SolrInputDocument("id", "1");
      new RowFields(plans.index.schema())
          .of(column, cell, false)
          .forEach(field -> document.setField(field.name(), field.value()));
      if (document.size() == 1) {
        document.setField("v", RowFields.whole(column, cell).orElseThrow());
      }
      for (byte[] body : bodies(document)) {
        Change.OfRow row = (Change.OfRow) plans.changes("/update", "", body).get(0);
        assertThat(row.cells().get(1)).as("%s in %s", text, new String(body, UTF_8)).contains(cell);
      }
    }
  }

  @Test
  void geometriesAndOddKeysComeBackFromTheirTexts() {
    Map<DataType, String> texts =
        Map.of(
            CustomTypes.POINT, "POINT (1.5 -2)",
            CustomTypes.LINE_STRING, "LINESTRING (0 0, 3 4)",
            CustomTypes.POLYGON, "POLYGON ((0 0, 3 0, 3 4, 0 0))",
            CustomTypes.DATE_RANGE, "[2001 TO 2003-06]",
            DataTypes.INT, "",
            DataTypes.TIME, "-5",
            DataTypes.DOUBLE, "-0.0",
            DataTypes.DURATION, "0s",
            DataTypes.DATE, "-5877641-06-23");
    texts.forEach(
        (type, text) ->
            assertThat(CellFormatter.of(type, CellParser.parse(type, text))).isEqualTo(text));
  }

  /** No index takes a duration, so its column is one without a field. */
  private static Plans plansFor(Column column) {
    Column id = FakeScope.key("id", DataTypes.INT);
    boolean indexable =
        ValuePath.all(FakeScope.table(id, column))
            .noneMatch(path -> Validators.valueType(path.type()).equals(DataTypes.DURATION));
    Generation serving = (indexable ? new Plans(id, column) : new Plans(id)).index.serving();
    return new Plans(
        new SearchIndex(FakeScope.table(id, column), serving, Optional.empty(), Optional.empty()));
  }

  private static List<byte[]> bodies(SolrInputDocument document) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    document.forEach((name, field) -> fields.put(name, asJson(field.getValue())));
    StringWriter xml = new StringWriter();
    ClientUtils.writeXML(document, xml);
    return List.of(
        UpdateBodiesTest.javabin(new UpdateRequest().add(document)),
        new ObjectMapper().writeValueAsBytes(List.of(fields)),
        ("<add>" + xml + "</add>").getBytes(UTF_8));
  }

  @SuppressWarnings("JavaUtilDate") // Documents have no other date.
  private static Object asJson(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(DocumentRoundTripTest::asJson).toList();
    }
    return value instanceof Date date ? date.toInstant().toString() : value;
  }

  private static ByteBuffer encode(DataType type, Object value) {
    return CodecRegistry.DEFAULT.codecFor(type).encode(value, ProtocolVersion.V5);
  }

  private Object value(DataType type) {
    if (type instanceof VectorType vector) {
      return CqlVector.newInstance(values(vector.getElementType(), 2).toList());
    } else if (type instanceof ListType list) {
      return values(list.getElementType(), 1 + random.nextInt(3)).toList();
    } else if (type instanceof SetType set) {
      return sorted(set.getElementType());
    } else if (type instanceof MapType map) {
      Map<Object, Object> entries = new LinkedHashMap<>();
      sorted(map.getKeyType()).forEach(key -> entries.put(key, value(map.getValueType())));
      return entries;
    } else if (type instanceof TupleType tuple) {
      TupleValue members = tuple.newValue();
      for (int i = 0; i < members.size(); i++) {
        members = members.setBytesUnsafe(i, member(tuple.getComponentTypes().get(i)));
      }
      return members;
    } else if (type instanceof UserDefinedType user) {
      UdtValue members = user.newValue();
      for (int i = 0; i < members.size(); i++) {
        members = members.setBytesUnsafe(i, member(user.getFieldTypes().get(i)));
      }
      return members;
    }
    return scalar(type);
  }

  private ByteBuffer member(DataType type) {
    return random.nextInt(5) == 0 ? null : encode(type, value(type));
  }

  private Stream<Object> values(DataType type, int count) {
    return Stream.generate(() -> value(type)).limit(count);
  }

  private Set<Object> sorted(DataType type) {
    Set<Object> sorted =
        new TreeSet<>(Comparator.comparing(value -> encode(type, value), new CellOrder(type)));
    values(type, 1 + random.nextInt(3)).forEach(sorted::add);
    return sorted;
  }

  private Object scalar(DataType type) {
    long number = random.nextLong() >> random.nextInt(64);
    return switch (type.asCql(false, true)) {
      case "ascii" -> pick("", " a ", "[1]", "{\"set\":1}", "null", "NOW", "x".repeat(200));
      case "text" -> pick("", "é\"<&>\\", "😀", "a,b\nc", "0x00", "1.50");
      case "blob" -> ByteBuffer.wrap(bytes(random.nextInt(200)));
      case "boolean" -> random.nextBoolean();
      case "tinyint" -> (byte) number;
      case "smallint" -> (short) number;
      case "int" -> (int) number;
      case "bigint" -> number;
      case "varint" -> new BigInteger(bytes(1 + random.nextInt(30)));
      case "decimal" -> BigDecimal.valueOf(number, random.nextInt(60) - 30);
      case "float" -> pick(Float.NaN, -0f, Float.MIN_VALUE, Float.NEGATIVE_INFINITY, number / 7f);
      case "double" -> pick(Double.NaN, -0d, Double.MAX_VALUE, number / 7d, random.nextGaussian());
      case "date" -> LocalDate.ofEpochDay(number % Integer.MAX_VALUE);
      case "time" -> LocalTime.ofNanoOfDay(Math.floorMod(number, Duration.ofDays(1).toNanos()));
      case "timestamp" -> Instant.ofEpochMilli(number);
      case "duration" ->
          number < 0
              ? CqlDuration.newInstance(-random.nextInt(30), 0, number / 2)
              : CqlDuration.newInstance(0, random.nextInt(2), number);
      case "uuid" -> new UUID(random.nextLong(), random.nextLong());
      case "timeuuid" -> new UUID(Uuids.startOf(random.nextInt()).getMostSignificantBits(), number);
      default -> address(bytes(random.nextBoolean() ? 4 : 16));
    };
  }

  private Object pick(Object... values) {
    return values[random.nextInt(values.length)];
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private static InetAddress address(byte[] bytes) {
    try {
      return InetAddress.getByAddress(bytes);
    } catch (UnknownHostException e) {
      throw new AssertionError(e);
    }
  }
}
