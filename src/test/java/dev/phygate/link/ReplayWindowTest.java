package dev.phygate.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class ReplayWindowTest {
  @Property(seed = "1")
  void aCounterIsFreshOnceAndOnlyWithinTheWindow(
      @ForAll @Size(max = 300) List<@IntRange(max = 400) Integer> counters,
      @ForAll @IntRange(min = 1, max = 3) int words) {
    ReplayWindow window = new ReplayWindow(64 * words, 10);
    TreeSet<Integer> spent =
        IntStream.rangeClosed(0, 10).boxed().collect(Collectors.toCollection(TreeSet::new));
    for (int counter : counters) {
      boolean fresh = !spent.contains(counter) && counter > spent.last() - 64 * words;
      assertThat(window.isFresh(counter))
          .as("counter %d after %s", counter, spent)
          .isEqualTo(fresh);
      window.spend(counter);
      spent.add(counter);
    }
  }
}
