package dev.phygate.link.device;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.bouncycastle.util.encoders.Base32;

/** A one-time secret of 144 random bits that a device and the gateway share before enrolment. */
public final class EnrolmentCode {
  private static final int SECRET_BYTES = 18;
  private static final int CHECK_BYTES = 2;
  private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}\\p{Pd}\\p{Cf}]");
  private static final Pattern BASE32 = Pattern.compile("[A-Z2-7]{32}");

  private final byte[] secret;

  public EnrolmentCode(byte[] secret) {
    this.secret = secret.clone();
  }

  public static EnrolmentCode generate(SecureRandom random) {
    byte[] secret = new byte[SECRET_BYTES];
    random.nextBytes(secret);
    return new EnrolmentCode(secret);
  }

  /** Reads a code as people type it: any case or grouping, with 0, 1 and 8 for O, I and B. */
  public static EnrolmentCode parse(String typed) {
    String letters =
        SEPARATORS
            .matcher(typed)
            .replaceAll("")
            .toUpperCase(Locale.ROOT)
            .replace('0', 'O')
            .replace('1', 'I')
            .replace('8', 'B');
    if (!BASE32.matcher(letters).matches()) {
      throw new IllegalArgumentException("an enrolment code is 32 letters and digits");
    }
    EnrolmentCode code = new EnrolmentCode(Arrays.copyOf(Base32.decode(letters), SECRET_BYTES));
    if (!code.letters().equals(letters)) {
      throw new IllegalArgumentException("the enrolment code is mistyped: its check digits differ");
    }
    return code;
  }

  /** Names the code on the air without revealing it. */
  public long ticket() {
    return ByteBuffer.wrap(KeyDerivation.derive(secret, "ticket")).getLong();
  }

  /** The keys of the Hello and its reply. */
  public FrameKeys keys() {
    return new FrameKeys(secret);
  }

  public byte[] secret() {
    return secret.clone();
  }

  /** The code to give to the installer. This is not {@code toString}, so that no log shows it. */
  public String text() {
    return letters().replaceAll("(.{4})(?!$)", "$1-");
  }

  private String letters() {
    ByteBuffer bytes = ByteBuffer.allocate(SECRET_BYTES + CHECK_BYTES).put(secret);
    bytes.put(KeyDerivation.derive(secret, "check"), 0, CHECK_BYTES);
    return Base32.toBase32String(bytes.array());
  }
}
