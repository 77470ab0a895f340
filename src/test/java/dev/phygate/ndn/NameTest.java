package dev.phygate.ndn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NameTest {
  @ParameterizedTest
  @CsvSource({
    "/, ''",
    "/a/seq=7, 0801613a0107",
    "/v=256/seg=0, 36020100320100",
    "/32=metadata, 20086d65746164617461",
    "/..., 0800",
    "/...., 08012e",
    "/a%20%3D%C3%A9, 080561203dc3a9",
    "/58=%00%07, 3a020007",
    "/t=18446744073709551615, 3808ffffffffffffffff",
    "/1000=x, fd03e80178"
  })
  void urisMatchTheirBytes(String uri, String hex) throws Exception {
    assertThat(Name.parse(uri).value()).isEqualTo(HexFormat.of().parseHex(hex));
    assertThat(Name.fromValue(HexFormat.of().parseHex(hex))).hasToString(uri);
  }

  @Test
  void acceptsTheWaysThatPeopleTypeAName() {
    assertThat(Name.parse("ndn:/8=a/café/")).hasToString("/a/caf%C3%A9");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a/b",
        "//",
        "/a//b",
        "/..",
        "/x=1",
        "/seq=-1",
        "/%4",
        "/0=a",
        "/65536=a",
        "/1=ab"
      })
  void refusesWhatIsNoName(String uri) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Name.parse(uri))
        .withMessageContaining("is not an NDN name");
  }

  @Test
  void componentTypesCount() {
    assertThat(Name.parse("/a/v=1")).isNotEqualTo(Name.parse("/a/seg=1"));
    assertThat(Name.parse("/32=a").isPrefixOf(Name.parse("/a/b"))).isFalse();
    assertThat(Name.parse("/lamp").isPrefixOf(Name.parse("/lamp2"))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/d/KEY/1", "/d/32=metadata", "/d/32=feed/seq=1", "/d/KEY"})
  void devicesCannotUseTheGatewaysNames(String uri) {
    assertThat(ReadingNames.refusal(Name.parse(uri))).get().asString().contains("reserved");
    assertThat(ReadingNames.refusal(Name.parse("/d/key/metadata/seq=1"))).isEmpty();
  }

  @Provide
  Arbitrary<Name> names() {
    Arbitrary<byte[]> values =
        Arbitraries.oneOf(
            Arbitraries.of((byte) 0, (byte) '.', (byte) -1).array(byte[].class).ofMaxSize(2),
            Arbitraries.bytes().array(byte[].class).ofMaxSize(300));
    return Combinators.combine(Arbitraries.of(8, 32, 58, 253, 65535), values)
        .as(Component::of)
        .array(Component[].class)
        .ofMaxSize(3)
        .map(Name.ROOT::append);
  }

  @Property(seed = "1", tries = 300)
  void survivesItsUriAndItsBytes(@ForAll("names") Name name) throws Exception {
    assertThat(Name.parse(name.toString())).isEqualTo(name);
    assertThat(Name.fromValue(name.value()).components()).isEqualTo(name.components());
  }

  @Property(seed = "2", tries = 300)
  void aPrefixIsARangeOfBytes(@ForAll("names") Name prefix, @ForAll("names") Name other) {
    for (Name name : List.of(other, prefix.append(other))) {
      boolean under =
          name.size() >= prefix.size()
              && name.components().subList(0, prefix.size()).equals(prefix.components());
      boolean inRange =
          prefix.compareTo(name) <= 0
              && Arrays.compareUnsigned(name.value(), prefix.valueUpperBound()) < 0;
      assertThat(List.of(prefix.isPrefixOf(name), inRange)).containsOnly(under);
    }
  }

  @Provide
  Arbitrary<String> uris() {
    return Arbitraries.of("/", "%", "=", ".", "seq", "sha256digest", "8", "0", "A", "é", "\ud800")
        .list()
        .ofMaxSize(8)
        .map(parts -> "/" + String.join("", parts));
  }

  @Property(seed = "3")
  void anyTextIsANameOrIsRefused(@ForAll("uris") String uri) {
    Name name;
    try {
      name = Name.parse(uri);
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageContaining("is not an NDN name");
      return;
    }
    assertThat(Name.parse(name.toString())).isEqualTo(name);
  }
}
