package dev.cqlgate.gateway.http.solr;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.solrapi.request.Content;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.multipart.DefaultHttpDataFactory;
import io.netty.handler.codec.http.multipart.FileUpload;
import io.netty.handler.codec.http.multipart.HttpData;
import io.netty.handler.codec.http.multipart.HttpPostMultipartRequestDecoder;
import io.netty.handler.codec.http.multipart.InterfaceHttpData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** Reads {@code multipart/form-data}: its fields are parameters, and its one file is content. */
final class MultipartForm {
  private MultipartForm() {}

  static Optional<Content> decode(Content body, FormFields fields) {
    FullHttpRequest request =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1, HttpMethod.POST, "/", Unpooled.wrappedBuffer(body.bytes()));
    request.headers().set("Content-Type", body.type());
    DefaultHttpDataFactory inMemory = new DefaultHttpDataFactory(/* useDisk= */ false);
    try {
      HttpPostMultipartRequestDecoder decoder =
          new HttpPostMultipartRequestDecoder(
              inMemory, request, UTF_8, FormFields.MAX_FIELDS, /* maxBufferedBytes= */ -1);
      try {
        return read(decoder.getBodyHttpDatas(), fields);
      } finally {
        decoder.destroy();
      }
    } catch (IOException | DecoderException | IllegalArgumentException e) {
      throw HttpError.badRequest(
          "The body is not a multipart form of at most %s parts with the boundary that its Content-Type names"
              .formatted(FormFields.MAX_FIELDS));
    } finally {
      inMemory.cleanAllHttpData();
    }
  }

  private static Optional<Content> read(List<InterfaceHttpData> parts, FormFields fields)
      throws IOException {
    if (parts.isEmpty() || !parts.stream().allMatch(part -> ((HttpData) part).isCompleted())) {
      throw new IOException("No whole part");
    }
    Optional<Content> content = Optional.empty();
    for (InterfaceHttpData part : parts) {
      if (!(part instanceof FileUpload file)) {
        fields.admit(((HttpData) part).length());
        fields.add(part.getName(), ((HttpData) part).getString(((HttpData) part).getCharset()));
      } else if (content.isEmpty()) {
        String type = file.getContentType() + "; charset=" + file.getCharset();
        content = Optional.of(new Content(type, ByteBuffer.wrap(file.get())));
      } else {
        throw HttpError.badRequest("The form has several files. Send each in a request of its own");
      }
    }
    return content;
  }
}
