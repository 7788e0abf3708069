package dev.cqlgate.gateway.http.solr;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.solrapi.request.Content;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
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
  /** All that is not the content of a part. Netty takes many times its size in heap. */
  private static final int MAX_HEADER_BYTES = 512 << 10;

  private static final int SLICE_BYTES = 64 << 10;

  private interface Reading<T> {
    T from(HttpPostMultipartRequestDecoder decoder) throws IOException;
  }

  private MultipartForm() {}

  static Optional<Content> decode(Content body, FormFields fields) {
    if (body.length() > MAX_HEADER_BYTES
        && withDecoder(body, decoder -> hasLongHeaders(body, decoder))) {
      throw new HttpError(
          413,
          "The headers of the form's parts have over %s bytes, or it lacks the boundary that its Content-Type names"
              .formatted(MAX_HEADER_BYTES));
    }
    return withDecoder(
        body,
        decoder -> {
          decoder.offer(new DefaultLastHttpContent(Unpooled.wrappedBuffer(body.bytes())));
          return read(decoder.getBodyHttpDatas(), fields);
        });
  }

  /** Only measures, since Netty can misread a line break that two slices share. */
  private static boolean hasLongHeaders(Content body, HttpPostMultipartRequestDecoder decoder) {
    ByteBuf rest = Unpooled.wrappedBuffer(body.bytes());
    long inWholeParts = 0;
    while (rest.isReadable()) {
      decoder.offer(
          new DefaultHttpContent(rest.readSlice(Math.min(SLICE_BYTES, rest.readableBytes()))));
      while (decoder.hasNext()) {
        inWholeParts += ((HttpData) decoder.next()).length();
      }
      long inOpenPart =
          decoder.currentPartialHttpData() instanceof HttpData part ? part.length() : 0;
      if (rest.readerIndex() - inWholeParts - inOpenPart > MAX_HEADER_BYTES) {
        return true;
      }
    }
    return false;
  }

  private static <T> T withDecoder(Content body, Reading<T> reading) {
    HttpRequest request = new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.POST, "/");
    request.headers().set("Content-Type", body.type());
    DefaultHttpDataFactory inMemory = new DefaultHttpDataFactory(/* useDisk= */ false);
    try {
      HttpPostMultipartRequestDecoder decoder =
          new HttpPostMultipartRequestDecoder(
              inMemory, request, UTF_8, FormFields.MAX_FIELDS, /* maxBufferedBytes= */ -1);
      try {
        return reading.from(decoder);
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
