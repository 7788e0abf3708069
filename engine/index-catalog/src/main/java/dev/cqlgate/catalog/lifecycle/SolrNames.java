package dev.cqlgate.catalog.lifecycle;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.types.TableId;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The names of a group's collections and config sets. None is used twice, so whatever has left the
 * catalog will never be needed again.
 */
@ThreadSafe
final class SolrNames {
  /** Solr makes folder names of these, which are limited to 255 bytes. */
  private static final int MAX_PART_LENGTH = 48;

  private final String prefix;
  private final Set<String> inProgress = ConcurrentHashMap.newKeySet();
  private final Set<String> settled = ConcurrentHashMap.newKeySet();

  SolrNames(String group) {
    this.prefix = "cqlgate_" + group + "_";
  }

  /** A new name. Pass it to {@link #settle} once the work on it has ended, in whichever way. */
  String next(TableId table) {
    String suffix = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    String name =
        prefix + part(table.keyspace()) + "_" + part(table.name()) + "_" + suffix.substring(4);
    inProgress.add(name);
    return name;
  }

  /** Whether this group made it. Nothing else in Solr is ever touched. */
  boolean isOwn(String name) {
    return name.startsWith(prefix);
  }

  /** Records that this gateway's work on a name has ended. */
  void settle(String name) {
    settled.add(name);
    inProgress.remove(name);
  }

  /** Records names that are in the catalog. */
  void markStored(Set<String> stored) {
    settled.addAll(stored);
  }

  boolean isInProgress(String name) {
    return inProgress.contains(name);
  }

  /** Whether it is certain that no statement is about to put this name into the catalog. */
  boolean isSettled(String name) {
    return settled.contains(name);
  }

  void forget(String name) {
    settled.remove(name);
  }

  private static String part(String name) {
    return name.substring(0, Math.min(name.length(), MAX_PART_LENGTH));
  }
}
