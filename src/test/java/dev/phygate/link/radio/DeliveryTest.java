package dev.phygate.link.radio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.iq.burst.Burst;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryTest {
  private final FakeLink link = new FakeLink(1);

  private static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0.1, 0.1, 5", "0.4, 0.3, 30"})
  void deliversWholeOnceAndInOrder(double loss, double doubling, int jitterMillis) {
    link.loss = loss;
    link.doubling = doubling;
    link.jitterMillis = jitterMillis;
    int[] sizes =
        IntStream.range(0, 100).map(i -> i == 50 ? Burst.MAX_SAMPLES : 1 + 37 * i).toArray();
    for (int i = 0; i < sizes.length; i++) {
      link.send(i, sizes[i]);
    }
    link.run(30_000);

    assertThat(link.delivered()).isEqualTo(upTo(100));
    for (int i = 0; i < sizes.length; i++) {
      assertThat(link.captures.get(i).burst().samples().iq())
          .isEqualTo(FakeLink.burst(i, sizes[i]).samples().iq());
    }
    assertThat(link.client.counts().done()).isEqualTo(100);
    assertThat(link.client.counts().resentPieces() > 0).isEqualTo(loss > 0);
    assertThat(link.sentUp).allMatch(datagram -> datagram.length <= 1400);
    assertThat(link.drops).isSubsetOf(LinkDrop.REPLAY);
  }

  @Test
  void anOutageInWhichTheGatewayKeepsTheSessionRepeatsNothing() {
    List<CaptureSink.Completion> unfinished = new ArrayList<>();
    link.dealer = unfinished::add;
    link.send(0, 500);
    link.run(100);
    link.loss = 1;
    link.run(8_000);
    link.loss = 0;
    link.run(2_000);
    assertThat(link.client.counts().done()).isZero();
    assertThat(link.client.stallNanos(link.now)).isGreaterThan(10_000_000_000L);

    unfinished.get(0).finish(true);
    link.run(10);
    assertThat(link.client.counts().done()).isEqualTo(1);
    assertThat(link.delivered()).containsExactly(0);
  }

  @Test
  void aRestartedGatewayGetsWhatWasNotReportedDone() {
    link.send(0, 500);
    link.run(100);
    link.dealer = completion -> {};
    link.send(1, 500);
    link.run(100);
    link.restartGateway();
    link.dealer = completion -> completion.finish(true);
    link.send(2, 500);
    link.run(1_500);

    assertThat(link.delivered()).containsExactly(0, 1, 1, 2);
    assertThat(link.client.counts().done()).isEqualTo(3);
  }

  @Test
  void aCaptureThatTheGatewayFailedOnIsNotConfirmedAndComesAgain() {
    link.dealer = completion -> completion.finish(link.captures.size() != 2);
    upTo(3).forEach(i -> link.send(i, 500));
    link.run(500);
    assertThat(link.client.counts().done()).isEqualTo(1);

    link.run(2_000);
    assertThat(link.delivered()).containsExactly(0, 1, 1, 2);
    assertThat(link.client.counts().done()).isEqualTo(3);
    assertThat(link.server.heads().get(0).lost()).isZero();
  }

  @Test
  void anOverloadedGatewayHoldsTheHeadBackAndLosesNothing() {
    link.overloaded = true;
    upTo(200).forEach(i -> link.send(i, 2400));
    link.run(1_000);
    assertThat(link.sentUp).filteredOn(datagram -> datagram.length > 200).hasSizeLessThan(530);
    assertThat(link.drops).containsExactly(LinkDrop.OVERLOADED);

    link.overloaded = false;
    link.run(200);
    assertThat(link.delivered()).isEqualTo(upTo(200));
    assertThat(link.client.counts().resentPieces()).isZero();
  }

  @Test
  void theHeadOwesABoundedNumberOfCaptures() {
    assertThat(IntStream.range(0, 5000).filter(i -> link.send(i, 1)).count())
        .isEqualTo(LinkClient.MAX_OWED_CAPTURES);
  }

  @Test
  void countsWhatTheHeadDroppedAndWhatItLeftUnfinished() {
    link.run(100);
    link.client.countDropped();
    link.client.countDropped();
    link.run(1_000);
    assertThat(link.server.heads())
        .singleElement()
        .matches(head -> head.connected() && head.lost() == 2);

    link.send(0, Burst.MAX_SAMPLES);
    link.run(2);
    link.loss = 1;
    link.run(31_000);
    assertThat(link.drops).containsExactly(LinkDrop.REASSEMBLY_LOSS);
    assertThat(link.server.heads())
        .singleElement()
        .matches(head -> !head.connected() && head.lost() == 3);
  }

  @Test
  void anIdleSessionStaysOpenUntilGoodbye() {
    link.run(100_000);
    assertThat(link.sentDown).filteredOn(datagram -> datagram[3] == Wire.WELCOME).hasSize(1);

    link.client.sayGoodbye();
    link.run(2);
    assertThat(link.server.heads().get(0).connected()).isFalse();
  }
}
