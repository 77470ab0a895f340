package dev.phygate.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Optional;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class OffloadSplitTest {
  /** Times are in tenths of a millisecond, so the search below is in exact integers. */
  @Property(seed = "3", tries = 5000)
  void equalsTheBestOfAllSplits(
      @ForAll @IntRange(max = 60) int packets,
      @ForAll @IntRange(min = 1, max = 200) int gateway,
      @ForAll @IntRange(min = 1, max = 200) int device,
      @ForAll @IntRange(min = 1, max = 6000) int deadline,
      @ForAll @IntRange(max = 100) int percent) {
    Integer best = null;
    int bestTime = Integer.MAX_VALUE;
    for (int taken = 0; taken <= packets; taken++) {
      int left = (packets - taken) * device;
      int time = Math.max(taken * gateway, left);
      if (100 * taken * gateway <= percent * deadline && left <= deadline && time <= bestTime) {
        best = taken;
        bestTime = time;
      }
    }
    Optional<OffloadSplit> split =
        OffloadSplit.fastest(
            packets, gateway / 10.0, device / 10.0, deadline / 10.0, percent / 100.0);
    assertThat(split.map(OffloadSplit::gateway)).isEqualTo(Optional.ofNullable(best));
    split.ifPresent(found -> assertThat(found.gateway() + found.device()).isEqualTo(packets));
  }

  @Example
  void roundsDownWhereRoundingUpIsSlower() {
    assertThat(OffloadSplit.fastest(3, 4, 1, 100, 1)).contains(new OffloadSplit(0, 3, 3));
  }

  @Example
  void handlesTheLargestBatch() {
    assertThat(
            OffloadSplit.fastest(Integer.MAX_VALUE, 1e-300, 1e300, 1e300, 1).orElseThrow().device())
        .isZero();
  }

  @Example
  void refusesTimesThatAreNotNumbers() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> OffloadSplit.fastest(1, Double.NaN, 1, 1, 1))
        .withMessageContaining("gateway's time");
  }
}
