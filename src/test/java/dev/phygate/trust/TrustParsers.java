package dev.phygate.trust;

import static java.nio.charset.StandardCharsets.UTF_16;

import dev.phygate.fuzz.Parser;
import dev.phygate.fuzz.Scratch;
import dev.phygate.fuzz.Seeds;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.TlvWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.crypto.util.PBKDF2Config;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.OutputEncryptor;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfoBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;

/** Fuzz targets for keys, certificates and revocation lists. */
public final class TrustParsers {
  private static final char[] PASSPHRASE = {'a'};

  private TrustParsers() {}

  public static List<Parser> all(Scratch scratch) throws Exception {
    TestChain chain = new TestChain();
    SigningKey key = chain.root.key();
    SigningKey rsa = SigningKey.generate(KeyType.RSA, new SecureRandom());
    DataPacket reading = TestChain.data(chain.lamp, "/b/f1/lamp/t");
    DataPacket list =
        RevocationList.sign(
                chain.gateway, chain.clock.millis(), List.of(new RevocationList.Entry(1, 2)))
            .get(0);
    byte[] lampCertificate = chain.network.get(0).wire();
    byte[] encrypted = cheaplyEncrypted(key);
    Vault vault = Vault.create(scratch.resolve("site.key"), new SecureRandom());
    return List.of(
        Parser.of(
                "public key",
                bytes -> VerifyingKey.decode(bytes).verifies(reading),
                key.verifyingKey().encoded(),
                rsa.verifyingKey().encoded())
            .refusingWith(BadKeyException.class),
        Parser.of("private key", SigningKey::fromPkcs8, key.toPkcs8(), rsa.toPkcs8())
            .refusingWith(BadKeyException.class),
        Parser.of(
                "certificate file",
                bytes -> Certificate.read(scratch.write("cert", bytes)).identity(),
                lampCertificate,
                Seeds.utf8(chain.anchor.toBase64()),
                chain.anchor.toBase64().getBytes(UTF_16))
            .refusingWith(IOException.class),
        Parser.of(
                "SafeBag",
                bytes -> SafeBag.read(scratch.write("bag", bytes), PASSPHRASE),
                bag(chain, encrypted))
            .refusingWith(IOException.class),
        Parser.of(
                "SafeBag's key",
                bytes -> SafeBag.read(scratch.write("bag", bag(chain, bytes)), PASSPHRASE),
                encrypted)
            .refusingWith(IOException.class),
        Parser.of(
                "site key",
                bytes -> Vault.open(scratch.write("key", bytes), new SecureRandom()),
                Files.readAllBytes(scratch.resolve("site.key")))
            .refusingWith(IOException.class),
        Parser.of("sealed secret", bytes -> vault.unseal("a", bytes), vault.seal("a", new byte[9]))
            .refusingWith(Vault.WrongKeyException.class),
        Parser.of(
                "reading to verify",
                bytes ->
                    chain
                        .validator(chain.anchor, Validator.Revocation.SKIP)
                        .verify(DataPacket.parse(bytes)),
                reading.wire())
            .refusingWith(IOException.class),
        Parser.of(
                "signed certificate or revocation list",
                bytes -> verifyWith(bytes, chain, reading),
                lampCertificate,
                list.wire())
            .refusingWith(IOException.class));
  }

  /** The gateway really signs the packet, and it answers before anything else in the network. */
  private static void verifyWith(byte[] wire, TestChain chain, DataPacket reading)
      throws IOException {
    DataPacket given = DataPacket.parse(Arrays.copyOf(wire, Math.min(wire.length, 8000)));
    chain.network.add(0, given.signed(given.signatureInfo(), chain.gateway.key()::sign));
    try {
      chain.validator(chain.anchor, Validator.Revocation.REQUIRE).verify(reading);
    } finally {
      chain.network.remove(0);
    }
  }

  private static byte[] bag(TestChain chain, byte[] encryptedKey) {
    return new TlvWriter().raw(chain.anchor.data().wire()).put(129, encryptedKey).wrap(128);
  }

  /** As {@link SafeBag#write} does it, but with one iteration instead of 600,000. */
  private static byte[] cheaplyEncrypted(SigningKey key) throws Exception {
    PBKDF2Config derivation =
        new PBKDF2Config.Builder()
            .withIterationCount(1)
            .withPRF(PBKDF2Config.PRF_SHA256)
            .withSaltLength(8)
            .build();
    OutputEncryptor encryptor =
        new JcePKCSPBEOutputEncryptorBuilder(derivation, NISTObjectIdentifiers.id_aes256_CBC)
            .setProvider(new BouncyCastleProvider())
            .build(PASSPHRASE);
    return new PKCS8EncryptedPrivateKeyInfoBuilder(key.toPkcs8()).build(encryptor).getEncoded();
  }
}
