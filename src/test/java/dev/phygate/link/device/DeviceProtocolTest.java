package dev.phygate.link.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.phygate.ndn.DataPacket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

/** The manual's vectors were computed with Node's crypto, apart from this code. */
class DeviceProtocolTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final FrameKeys KEYS = new FrameKeys(new byte[32]);

  private static String text(String name) throws IOException {
    Matcher line =
        Pattern.compile("(?m)^" + name + " +(\\S+)$")
            .matcher(Files.readString(Path.of("docs/device-protocol.md")));
    assertThat(line.find()).as(name).isTrue();
    return line.group(1);
  }

  private static byte[] vector(String name) throws IOException {
    return HEX.parseHex(text(name));
  }

  @Test
  void enrolmentMatchesTheManual() throws Exception {
    EnrolmentCode code = EnrolmentCode.parse(text("code"));
    KeyExchange device = new KeyExchange(vector("device_private"));
    KeyExchange gateway = new KeyExchange(vector("gateway_private"));
    DeviceFrame hello =
        DeviceFrame.request(FrameType.HELLO, code.ticket(), 1, device.publicKey(), code.keys());

    assertThat(code.secret()).isEqualTo(vector("code_secret"));
    assertThat(code.text()).isEqualTo(text("code"));
    assertThat(PhyId.format(code.ticket())).isEqualTo(text("ticket"));
    assertThat(hello.wire()).isEqualTo(vector("hello"));
    assertThat(hello.answer(new Reply(Status.ACCEPTED, gateway.publicKey()), code.keys()).wire())
        .isEqualTo(vector("hello_reply"));
    assertThat(device.agreeAsDevice(code, gateway.publicKey()).secret())
        .isEqualTo(vector("session_secret"));
    assertThat(gateway.agreeAsGateway(code, device.publicKey()).secret())
        .isEqualTo(vector("session_secret"));
  }

  @Test
  void aSessionMatchesTheManual() throws Exception {
    FrameKeys keys = new FrameKeys(vector("session_secret"));
    long phyId = HexFormat.fromHexDigitsToLong(text("phy_id"));
    DeviceFrame frame = DeviceFrame.request(FrameType.DATA, phyId, 7, vector("data"), keys);

    assertThat(keys.uplink()).isEqualTo(vector("uplink_key"));
    assertThat(keys.downlink()).isEqualTo(vector("downlink_key"));
    assertThat(DataPacket.parse(vector("data")).name()).hasToString("/a/lamp/seq=7");
    assertThat(frame.wire()).isEqualTo(vector("data_frame"));
    assertThat(frame.answer(Reply.of(Status.ACCEPTED), keys).wire())
        .isEqualTo(vector("data_reply"));
    assertThat(keys.openSigningKey(vector("handover_body"))).asString(UTF_8).isEqualTo("not a key");
  }

  @Property(seed = "1", tries = 300)
  void noFlippedBitGoesUnnoticed(
      @ForAll @Size(max = 200) byte[] body, @ForAll @IntRange(max = 100_000) int bit) {
    byte[] wire = DeviceFrame.request(FrameType.DATA, 5, 6, body, KEYS).wire();
    wire[bit / 8 % wire.length] ^= (byte) (1 << bit % 8);
    try {
      assertThat(DeviceFrame.parse(wire).isAuthentic(KEYS)).isFalse();
    } catch (MalformedFrameException refused) {
      assertThat(bit / 8 % wire.length).as("only the first four bytes have a shape").isLessThan(4);
    }
  }

  @Property(seed = "2", tries = 300)
  void aFrameSurvivesTheWire(
      @ForAll long id,
      @ForAll @LongRange(max = DeviceFrame.MAX_COUNTER) long counter,
      @ForAll @Size(max = DeviceFrame.MAX_BODY_BYTES) byte[] body)
      throws Exception {
    DeviceFrame read =
        DeviceFrame.parse(DeviceFrame.request(FrameType.DATA, id, counter, body, KEYS).wire());
    assertThat(List.of(read.phyId(), read.counter())).containsExactly(id, counter);
    assertThat(read.body()).isEqualTo(body);
    assertThat(read.isAuthentic(KEYS)).isTrue();
  }

  @Property(seed = "3")
  void parsersThrowOnlyTheirOwnException(@ForAll @Size(max = 80) byte[] bytes) {
    List<Throwable> faults =
        Arrays.asList(
            catchThrowable(() -> DeviceFrame.parse(bytes)),
            catchThrowable(() -> Reply.decode(bytes).counter()),
            catchThrowable(() -> Enrolled.decode(bytes)),
            catchThrowable(() -> SigningRequest.decode(bytes)),
            catchThrowable(() -> SigningGrant.decode(bytes)),
            catchThrowable(() -> KEYS.openSigningKey(bytes)));
    assertThat(faults)
        .filteredOn(Objects::nonNull)
        .hasOnlyElementsOfType(MalformedFrameException.class);
  }

  @Test
  void aReplyAnswersOneRequestAndIsNoRequestItself() {
    DeviceFrame one = DeviceFrame.request(FrameType.DATA, 1, 2, new byte[] {1}, KEYS);
    DeviceFrame other = DeviceFrame.request(FrameType.DATA, 1, 2, new byte[] {2}, KEYS);
    DeviceFrame reply = one.answer(Reply.of(Status.ACCEPTED), KEYS);

    assertThat(reply.answers(one, KEYS)).isTrue();
    assertThat(reply.answers(other, KEYS)).isFalse();
    assertThat(reply.isAuthentic(KEYS)).isFalse();
    assertThat(one.answers(one, KEYS)).isFalse();
  }

  @Test
  void aCodeIsReadAsPeopleTypeItAndATypoIsNamed() throws Exception {
    String code = text("code");
    String typed =
        " " + code.toLowerCase(Locale.ROOT).replace('-', '\u2013').replace('i', '1') + "\r\n";

    assertThat(EnrolmentCode.parse(typed).text()).isEqualTo(code);
    assertThatThrownBy(() -> EnrolmentCode.parse("Z" + code.substring(1)))
        .hasMessageContaining("mistyped");
    assertThatThrownBy(() -> EnrolmentCode.parse(code.substring(1)))
        .hasMessageContaining("32 letters");
  }

  @Test
  void aPublicKeyOfLowOrderIsRefused() {
    KeyExchange gateway = new KeyExchange(new byte[32]);
    assertThatThrownBy(() -> gateway.agreeAsGateway(new EnrolmentCode(new byte[18]), new byte[32]))
        .isInstanceOf(MalformedFrameException.class);
  }

  @Test
  void aStatusFromALaterGatewayKeepsItsClass() throws Exception {
    assertThat(Reply.decode(new byte[] {0x0e}).status().isSuccess()).isTrue();
    assertThat(Reply.decode(new byte[] {0x1e}).status().isWorthRetrying()).isTrue();
    assertThat(Reply.decode(new byte[] {0x2e}).status()).isEqualTo(Status.MALFORMED);
  }
}
