package dev.phygate.ndn;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The digest that NDN uses throughout. */
public final class Sha256 {
  private Sha256() {}

  public static byte[] of(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no SHA-256", e);
    }
  }
}
