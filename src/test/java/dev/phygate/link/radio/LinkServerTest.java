package dev.phygate.link.radio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.link.ReplayWindow;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkServerTest {
  private static FakeLink afterOneCapture() {
    FakeLink link = new FakeLink(1);
    link.send(0, 500);
    link.run(50);
    assertThat(link.delivered()).containsExactly(0);
    return link;
  }

  @ParameterizedTest
  @CsvSource({"cellar, 7, UNKNOWN_HEAD", "roof, 8, BAD_TAG"})
  void saysNothingToAHeadThatIsNotEnrolled(String name, int key, LinkDrop reason) {
    FakeLink link = new FakeLink(1);
    link.restartHead(new HeadCredentials(name, FakeLink.key(key), "gateway:1"));
    link.send(0, 500);
    link.run(1_000);

    assertThat(link.drops).containsOnly(reason);
    assertThat(link.sentDown).isEmpty();
    assertThat(link.server.heads()).isEmpty();
  }

  @Test
  void aReplayDeliversNothingAndLeavesTheSessionAlone() {
    FakeLink link = afterOneCapture();
    List.copyOf(link.sentUp).forEach(link::toGateway);
    List.copyOf(link.sentDown).forEach(link::toHead);
    link.send(1, 500);
    link.run(10);

    assertThat(link.delivered()).containsExactly(0, 1);
    assertThat(link.drops).containsOnly(LinkDrop.REPLAY);
  }

  @Test
  void aReplayToARestartedGatewayDeliversNothing() {
    FakeLink link = afterOneCapture();
    link.restartGateway();
    List.copyOf(link.sentUp).forEach(link::toGateway);

    assertThat(link.delivered()).containsExactly(0);
    assertThat(link.server.heads()).isEmpty();
  }

  @Test
  void aReplayToARestartedHeadConfirmsNothing() {
    FakeLink link = afterOneCapture();
    link.loss = 1;
    link.restartHead(FakeLink.ROOF);
    link.send(1, 500);
    link.run(10);
    link.sentDown.forEach(link::toHead);

    assertThat(link.client.hasConnected()).isFalse();
    assertThat(link.client.counts().done()).isZero();
  }

  @Test
  void manyOldHellosDisturbNoSessionAndGetSmallerAnswers() {
    FakeLink link = afterOneCapture();
    Random random = new Random(2);
    HeadCredentials shortest = new HeadCredentials("a", FakeLink.key(1), "gateway:1");
    link.keys.put("a", shortest.key());
    for (int i = 0; i < 4 * Invitations.MAX_PER_HEAD; i++) {
      byte[] hello = Handshake.hello(i % 2 == 0 ? FakeLink.ROOF : shortest, "p", 0, random);
      link.sentDown.clear();
      link.toGateway(hello);
      assertThat(link.sentDown).singleElement().matches(answer -> answer.length < hello.length);
    }
    link.send(1, 500);
    link.run(10);

    assertThat(link.delivered()).containsExactly(0, 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void revokingOrChangingAKeyEndsTheSessionAtOnce(boolean changed) {
    FakeLink link = afterOneCapture();
    link.send(1, 500);
    link.run(1);
    link.keys.compute("roof", (name, key) -> changed ? FakeLink.key(9) : null);
    link.run(3_000);

    assertThat(link.delivered()).containsExactly(0);
    assertThat(link.drops).startsWith(LinkDrop.UNKNOWN_HEAD);
    assertThat(link.server.heads().get(0).connected()).isFalse();
  }

  @Test
  void aHeadThatKeepsCrashingStillGetsInButSessionsAreBounded() {
    FakeLink link = new FakeLink(1);
    for (int i = 0; i < 2 * LinkServer.MAX_SESSIONS; i++) {
      link.restartHead(FakeLink.ROOF);
      link.run(10);
      assertThat(link.client.hasConnected()).isTrue();
    }
    int admitted = 0;
    for (int i = 0; i < LinkServer.MAX_SESSIONS; i++) {
      link.keys.put("head" + i, FakeLink.key(i));
      link.restartHead(new HeadCredentials("head" + i, FakeLink.key(i), "gateway:1"));
      link.run(10);
      admitted += link.client.hasConnected() ? 1 : 0;
    }

    assertThat(admitted).isEqualTo(LinkServer.MAX_SESSIONS - LinkServer.MAX_SESSIONS_PER_HEAD);
    assertThat(link.drops).containsOnly(LinkDrop.TOO_MANY_SESSIONS);
  }

  @Property(seed = "1", tries = 30)
  void aDamagedDatagramIsDroppedWithNoAnswer(@ForAll long seed) {
    Random random = new Random(seed);
    FakeLink link = afterOneCapture();
    link.loss = 1;
    link.send(1, 100);
    link.run(1);
    int answers = link.sentDown.size();
    for (int i = 1; i <= 100; i++) {
      link.toGateway(damaged(link.sentUp, random));
      link.toHead(damaged(link.sentDown, random));
      assertThat(link.drops).hasSize(i);
    }
    link.server.tick(link.now);

    assertThat(link.sentDown).hasSize(answers);
    assertThat(link.delivered()).containsExactly(0);
    link.toGateway(link.sentUp.get(link.sentUp.size() - 1));
    assertThat(link.delivered()).containsExactly(0, 1);
  }

  private static byte[] damaged(List<byte[]> sent, Random random) {
    byte[] original = sent.get(random.nextInt(sent.size()));
    byte[] bytes =
        Arrays.copyOf(original, random.nextBoolean() ? original.length : 1 + random.nextInt(1500));
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 + random.nextInt(255));
    return bytes;
  }

  @Test
  void theReplayWindowTakesLateCountersOnceAndOldOnesNever() {
    ReplayWindow window = new ReplayWindow(1024, 0);
    window.spend(5000);
    window.spend(4000);

    assertThat(List.of(5001L, 4999L, 5001L - 1024)).allMatch(window::isFresh);
    assertThat(List.of(5000L, 4000L, 5000L - 1024, 0L, -1L)).noneMatch(window::isFresh);
  }
}
