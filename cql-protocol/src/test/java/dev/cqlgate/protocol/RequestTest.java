package dev.cqlgate.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RequestTest {
  private static final StatementId ID = StatementId.digestOf("statement");
  private static final BoundValues VALUES =
      new BoundValues(
          List.of(
              BoundValue.of(UTF_8.encode("é")), BoundValue.Absent.NULL, BoundValue.Absent.UNSET),
          List.of());
  private static final QueryOptions.Extras EXTRAS =
      new QueryOptions.Extras(true, ByteBuffer.wrap(new byte[2]), 9, 12L, "ks", 34);
  private static final QueryOptions OPTIONS =
      new QueryOptions(4, VALUES, true, 100, ByteBuffer.wrap(new byte[3]), EXTRAS);
  private static final List<Request> REQUESTS =
      List.of(
          new Request.Query("SELECT ?", OPTIONS),
          new Request.Prepare("SELECT ?", "ks"),
          new Request.Execute(ID, ID, OPTIONS),
          new Request.Batch(
              1,
              List.of(
                  new Request.Batch.TextChild("INSERT", VALUES),
                  new Request.Batch.PreparedChild(ID, VALUES)),
              QueryOptions.at(ConsistencyLevel.LOCAL_ONE, BoundValues.NONE).withExtras(EXTRAS)));

  @Example
  void everyOptionSurvivesEncoding() {
    for (Request request : REQUESTS) {
      assertThat(decode(request.encode(5))).isEqualTo(request);
    }
  }

  @Example
  void readsNamedNullAndUnsetValuesAsTheSpecificationLaysThemOut() {
    byte[] body =
        HexFormat.of()
            .parseHex(
                "00000001" + "51" + "0001" + "41" + "0002" + "000161ffffffff" + "000162fffffffe");

    Request.Query query = Request.Query.decode(new Envelope(4, 0, 0, Opcode.QUERY, body));

    assertThat(query.cql()).isEqualTo("Q");
    assertThat(query.options().values().get(0, "b")).isEqualTo(BoundValue.Absent.UNSET);
    assertThat(query.options().values().get(1, "a")).isEqualTo(BoundValue.Absent.NULL);
    assertThat(query.encode(4).body()).isEqualTo(body);
  }

  @Property(seed = "5", tries = 4000)
  void aDamagedRequestIsReadOrMalformed(
      @ForAll @IntRange(min = 3, max = 5) int version, @ForAll long seed) {
    Random random = new Random(seed);
    Envelope whole = REQUESTS.get(random.nextInt(REQUESTS.size())).encode(version);
    byte[] body = Arrays.copyOf(whole.body(), 1 + random.nextInt(whole.body().length + 8));
    body[random.nextInt(body.length)] = (byte) random.nextInt();

    Throwable fault = catchThrowable(() -> decode(whole.withBody(whole.flags(), body)));

    assertThat(fault == null || fault instanceof MalformedMessageException)
        .as("%s", fault)
        .isTrue();
  }

  private static Request decode(Envelope envelope) {
    return switch (envelope.opcode()) {
      case Opcode.QUERY -> Request.Query.decode(envelope);
      case Opcode.PREPARE -> Request.Prepare.decode(envelope);
      case Opcode.EXECUTE -> Request.Execute.decode(envelope);
      default -> Request.Batch.decode(envelope);
    };
  }
}
