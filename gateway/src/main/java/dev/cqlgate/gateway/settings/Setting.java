package dev.cqlgate.gateway.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a record component as a setting, whose key is the component's name in snake case.
 *
 * <p>The component may be a {@code String}, {@code int}, {@code long}, {@code double}, {@code
 * boolean}, {@code Duration}, {@link DataSize}, {@link Secret}, {@code Path}, {@code URI}, {@code
 * InetSocketAddress} or enum, or a {@code List} or {@code Optional} of one. A rule that spans
 * several keys belongs in the record's constructor, as an {@code IllegalArgumentException}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
@interface Setting {
  /** The default, as a user would write it. Only a list or an optional may have none. */
  String byDefault() default "";

  /** One line for the settings page and the shipped file. */
  String doc();

  /** The minimum, as a user would write it. Without one, a number must not be negative. */
  String min() default "";

  /** The maximum, as a user would write it. */
  String max() default "";

  /** The key, where it is not the component's name in snake case. */
  String key() default "";

  /** A shorter environment variable, accepted as well as the one derived from the key. */
  String variable() default "";
}
