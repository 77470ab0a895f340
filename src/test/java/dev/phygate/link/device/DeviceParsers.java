package dev.phygate.link.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.device.Credentials;
import dev.phygate.fuzz.Parser;
import dev.phygate.fuzz.Scratch;
import dev.phygate.fuzz.Seeds;
import dev.phygate.ndn.Name;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;

/** Fuzz targets for the device protocol. */
public final class DeviceParsers {
  private static final EnrolmentCode CODE = new EnrolmentCode(new byte[18]);
  private static final FrameKeys KEYS = CODE.keys();

  private DeviceParsers() {}

  public static List<Parser> all(Scratch scratch) {
    byte[] enrolled = new Enrolled(7, 1, Name.parse("/site/lamp").value(), new byte[9]).encode();
    DeviceFrame request = DeviceFrame.request(FrameType.DATA, 7, 1, new byte[20], KEYS);
    Reply reply = Reply.withCounter(Status.REPLAY, 9);
    KeyExchange exchange = new KeyExchange(new byte[32]);
    return List.of(
        body(
            "device frame",
            bytes -> frame(bytes, request),
            request.wire(),
            request.answer(reply, KEYS).wire()),
        body("reply", bytes -> Reply.decode(bytes).counter(), reply.encode()),
        body("enrolment reply", Enrolled::decode, enrolled),
        body("signing request", SigningRequest::decode, new SigningRequest(9, 8, 7).encode()),
        body("signing grant", SigningGrant::decode, new SigningGrant(9, new byte[8]).encode()),
        body(
            "key handover",
            KEYS::openSigningKey,
            KEYS.sealSigningKey(new byte[9], new SecureRandom())),
        body("key exchange", bytes -> exchange.agreeAsGateway(CODE, bytes), exchange.publicKey()),
        Parser.of(
                "device credentials",
                Credentials::fromBytes,
                Seeds.joined(new byte[] {1}, new byte[32], enrolled))
            .refusingWith(IOException.class),
        Parser.ofText("enrolment code", EnrolmentCode::parse, CODE.text())
            .refusingWith(IllegalArgumentException.class));
  }

  private static Parser body(String name, Parser.Reader reader, byte[]... seeds) {
    return Parser.of(name, reader, seeds).refusingWith(MalformedFrameException.class);
  }

  private static void frame(byte[] bytes, DeviceFrame request) throws MalformedFrameException {
    DeviceFrame frame = DeviceFrame.parse(bytes);
    assertThat(frame.isAuthentic(KEYS)).isEqualTo(Arrays.equals(bytes, request.wire()));
    if (frame.answers(request, KEYS)) {
      assertThat(Reply.decode(frame.body()).counter()).isEqualTo(9);
    }
    assertThat(frame.answer(Reply.of(Status.BUSY), KEYS).answers(frame, KEYS)).isTrue();
  }
}
