/** COMMIT SEARCH INDEX: waits until the writes of all gateways are searchable. */
@NullMarked
package dev.cqlgate.indexer.commit;

import org.jspecify.annotations.NullMarked;
