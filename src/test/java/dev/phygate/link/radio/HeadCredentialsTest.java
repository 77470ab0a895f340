package dev.phygate.link.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeadCredentialsTest {
  private static final HeadCredentials ROOF =
      new HeadCredentials("roof", FakeLink.key(0xAB), "[::1]:6400");
  private static final String TEXT =
      "version = 1\nname = 'roof'\nkey = '" + "ab".repeat(32) + "'\ngateway = '[::1]:6400'";

  @TempDir Path folder;

  @Test
  void writesAFileThatOnlyItsOwnerCanReadEvenOverAnOpenOne() throws IOException {
    Path file = Files.writeString(folder.resolve("roof.toml"), "old");
    ROOF.write(file);

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(HeadCredentials.read(file)).usingRecursiveComparison().isEqualTo(ROOF);
    assertThat(ROOF).hasToString("radio head roof of [::1]:6400");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsItAsWindowsSavesIt(String encoding) throws IOException {
    String saved = "\uFEFF" + TEXT.replace("\n", " \r\n\r\n").replace("ab", "AB");
    Path file = Files.writeString(folder.resolve("roof.toml"), saved, Charset.forName(encoding));

    assertThat(HeadCredentials.read(file)).usingRecursiveComparison().isEqualTo(ROOF);
  }

  @ParameterizedTest
  @CsvSource({
    "version = 1, version = 2, another version",
    "name, nome, need name",
    "abab', a', 64 hexadecimal digits",
    "key = ', key = , bad TOML at line 3",
    ":6400, '', is not an address"
  })
  void namesAFaultWithoutQuotingTheKey(String good, String bad, String cause) {
    assertThatIOException()
        .isThrownBy(() -> HeadCredentials.parse(TEXT.replace(good, bad), "file"))
        .withMessageContaining(cause)
        .withMessageNotContaining("abab");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "../roof", "a b", ".roof", "roof\n"})
  void refusesANameThatIsNotSafeAsAFiles(String name) {
    assertThatIllegalArgumentException().isThrownBy(() -> HeadCredentials.checkName(name));
  }

  @Property(seed = "1", tries = 1000)
  void damagedTextGivesCredentialsOrAnIoException(@ForAll long seed) {
    Random random = new Random(seed);
    char[] text = TEXT.toCharArray();
    for (int i = random.nextInt(4); i > 0; i--) {
      text[random.nextInt(text.length)] = (char) random.nextInt(256);
    }
    try {
      assertThat(HeadCredentials.parse(new String(text), "file").key()).hasSize(32);
    } catch (IOException e) {
      assertThat(e).hasMessageStartingWith("file");
    }
  }
}
