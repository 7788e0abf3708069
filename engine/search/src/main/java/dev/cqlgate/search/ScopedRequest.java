package dev.cqlgate.search;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.session.RequestId;

/**
 * A request that makes its own use of a {@link SearchScope}.
 *
 * @param text what the slow-search log shows of it
 * @param length the bytes that it arrived in
 */
public record ScopedRequest(RequestId id, SearchIndex index, String text, long length) {}
