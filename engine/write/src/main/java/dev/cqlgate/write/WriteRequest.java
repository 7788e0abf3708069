package dev.cqlgate.write;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.types.BoundValues;

/**
 * A write for {@link WriteService#execute}.
 *
 * @param cql an INSERT, UPDATE, DELETE or BATCH that names each table with its keyspace
 */
public record WriteRequest(
    RequestId id, String cql, BoundValues values, ConsistencyLevel consistency) {}
