package dev.cqlgate.solrapi.request;

import java.nio.ByteBuffer;

/**
 * An encoded reply.
 *
 * @param release returns the body's memory to the budget. Run it once the body has been sent.
 */
public record ApiReply(String contentType, ByteBuffer body, Runnable release) {}
