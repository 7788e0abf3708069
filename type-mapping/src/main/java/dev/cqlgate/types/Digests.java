package dev.cqlgate.types;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** SHA-256 digests, used for example in place of values that are too long for a Lucene term. */
public final class Digests {
  private Digests() {}

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java runtime must offer SHA-256", e);
    }
  }

  /** The digest in URL-safe Base64: 43 characters. */
  public static String sha256Text(ByteBuffer bytes) {
    MessageDigest digest = sha256();
    digest.update(bytes.duplicate());
    return Base64.getUrlEncoder().withoutPadding().encodeToString(digest.digest());
  }
}
