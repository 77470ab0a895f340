package dev.phygate.trust;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.Mutations;
import dev.phygate.ndn.TlvWriter;
import dev.phygate.testing.Shared;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeysTest {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final byte[] MESSAGE = "21.5".getBytes(UTF_8);

  @ParameterizedTest
  @EnumSource
  void aKeySurvivesPkcs8AndTheJdkAcceptsItsSignature(KeyType type) throws Exception {
    SigningKey made = SigningKey.generate(type, RANDOM);
    SigningKey read = SigningKey.fromPkcs8(made.toPkcs8());
    assertThat(read.verifyingKey()).isEqualTo(made.verifyingKey());

    Signature jdk = Signature.getInstance(type.signatureAlgorithm());
    jdk.initVerify(
        KeyFactory.getInstance(type.keyAlgorithm())
            .generatePublic(new X509EncodedKeySpec(made.verifyingKey().encoded())));
    jdk.update(MESSAGE);
    assertThat(jdk.verify(read.sign(MESSAGE))).isTrue();
    assertThat(made.verifyingKey().verifies(MESSAGE, new byte[3])).isFalse();
    assertThat(made.verifyingKey().verifies(new byte[1], read.sign(MESSAGE))).isFalse();
  }

  @Test
  void weakKeysAreRefused() throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(1024);
    KeyPair weak = generator.generateKeyPair();
    assertThatThrownBy(() -> SigningKey.fromPkcs8(weak.getPrivate().getEncoded()))
        .hasMessageContaining("neither ECDSA P-256 nor RSA-2048");
    assertThatThrownBy(() -> VerifyingKey.decode(weak.getPublic().getEncoded()))
        .hasMessageContaining("at least 2048");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dev1", "rsa"})
  void opensNdnsecsSafeBags(String device) throws Exception {
    Path bag = Shared.path("ndn-vectors/safebag-" + device + ".b64");
    Certificate certificate = Certificate.read(Shared.path("ndn-vectors/cert-" + device + ".b64"));
    Signer signer = SafeBag.read(bag, "test".toCharArray());
    assertThat(signer.keyName()).isEqualTo(certificate.keyName());
    assertThat(signer.key().verifyingKey()).isEqualTo(certificate.key());
    assertThatThrownBy(() -> SafeBag.read(bag, "best".toCharArray()))
        .hasMessageContaining("the passphrase is wrong");
  }

  @Test
  void readsACertificateHoweverItWasSaved(@TempDir Path folder) throws Exception {
    Certificate certificate = new TestChain().anchor;
    String text = certificate.toBase64();
    Path file = folder.resolve("anchor.cert");
    for (byte[] saved :
        List.of(
            ("\ufeff" + text.replace("\n", " \r\n")).getBytes(UTF_8),
            text.getBytes(UTF_16),
            certificate.data().wire())) {
      assertThat(Certificate.read(Files.write(file, saved)).data()).isEqualTo(certificate.data());
    }
    assertThatThrownBy(() -> Certificate.read(Files.writeString(file, "-----BEGIN")))
        .hasMessageEndingWith("holds no NDN certificate: it is not base64");
  }

  @Test
  void theVaultOpensOnlyWithItsKeyAndTheSameLabel(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("site.key");
    byte[] sealed = Vault.create(file, RANDOM).seal("lamp", MESSAGE);
    Vault vault = Vault.open(file, RANDOM);
    Vault other = Vault.create(folder.resolve("other.key"), RANDOM);

    assertThat(vault.unseal("lamp", sealed)).isEqualTo(MESSAGE);
    assertThat(vault.seal("lamp", MESSAGE)).isNotEqualTo(sealed);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThatThrownBy(() -> vault.unseal("door", sealed))
        .isInstanceOf(Vault.WrongKeyException.class);
    assertThatThrownBy(() -> other.unseal("lamp", sealed))
        .hasMessageContaining("another site's key");
    assertThatThrownBy(() -> Vault.create(file, RANDOM)).hasMessageContaining("site.key");
    for (int i = 0; i < sealed.length; i++) {
      byte[] altered = sealed.clone();
      altered[i] ^= 1;
      assertThatThrownBy(() -> vault.unseal("lamp", altered))
          .isInstanceOf(Vault.WrongKeyException.class);
    }
  }

  @Provide
  Arbitrary<byte[]> keyMaterial() {
    TestChain chain = new TestChain();
    return Mutations.of(
        chain.lamp.key().toPkcs8(),
        chain.anchor.data().wire(),
        new TlvWriter()
            .raw(chain.anchor.data().wire())
            .put(129, chain.lamp.key().toPkcs8())
            .wrap(128));
  }

  private interface Parser {
    Object parse(byte[] bytes) throws BadKeyException, MalformedPacketException;
  }

  @Property(seed = "1", tries = 500)
  void anyBytesAreReadOrRefused(@ForAll("keyMaterial") byte[] material) {
    for (Parser parser :
        List.<Parser>of(
            SigningKey::fromPkcs8,
            bytes -> Certificate.of(DataPacket.parse(bytes)),
            bytes -> SafeBag.decode(bytes, new char[] {'x'}))) {
      try {
        assertThat(parser.parse(material)).isNotNull();
      } catch (BadKeyException | MalformedPacketException e) {
        assertThat(e.getMessage()).hasLineCount(1);
      }
    }
  }
}
