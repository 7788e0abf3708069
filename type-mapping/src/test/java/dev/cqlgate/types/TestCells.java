package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.codec.TypeCodec;
import com.datastax.oss.driver.api.core.type.codec.registry.CodecRegistry;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Objects;

/** Cells for tests. The driver encodes them, so they do not depend on the code under test. */
final class TestCells {
  private TestCells() {}

  static ByteBuffer cell(DataType type, String literal) {
    TypeCodec<Object> codec = CodecRegistry.DEFAULT.codecFor(type);
    return Objects.requireNonNull(codec.encode(codec.parse(literal), ProtocolVersion.V4));
  }

  static ByteBuffer hex(String digits) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(digits.replace(" ", "")));
  }

  static DataType type(String name) {
    return Validators.scalarType(name).orElseThrow();
  }
}
