package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Announces that some state has changed. Change the state first, and then fire the signal. */
@ThreadSafe
public final class Signal {
  private final Set<Runnable> listeners = ConcurrentHashMap.newKeySet();

  /** Runs every listener on the calling thread. */
  public void fire() {
    listeners.forEach(Runnable::run);
  }

  /** Adds a listener, which must not block. */
  public void subscribe(Runnable listener) {
    listeners.add(listener);
  }

  void unsubscribe(Runnable listener) {
    listeners.remove(listener);
  }
}
