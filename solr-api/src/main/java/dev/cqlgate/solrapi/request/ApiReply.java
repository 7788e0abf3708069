package dev.cqlgate.solrapi.request;

import java.nio.ByteBuffer;

/**
 * An encoded reply.
 *
 * @param status HTTP's
 * @param release returns the body's memory to the budget. Run it once the body has been sent.
 */
public record ApiReply(int status, String contentType, ByteBuffer body, Runnable release) {}
