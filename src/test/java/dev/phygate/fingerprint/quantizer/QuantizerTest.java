package dev.phygate.fingerprint.quantizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.phygate.fingerprint.quantizer.Quantizer.Kind;
import dev.phygate.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class QuantizerTest {
  private static final Distribution A = Imbalance.PAPER.a();

  @Test
  void boundariesAgreeWithSciPyInAllThreeDensityCases() throws IOException {
    List<String> lines = Files.readAllLines(Shared.path("reference/meb-boundaries.csv"));
    Map<String, double[]> computed = new HashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cell = line.split(",", -1);
      Imbalance range = new Imbalance(Double.parseDouble(cell[1]), Double.parseDouble(cell[2]));
      double[] boundaries =
          computed.computeIfAbsent(
              cell[0] + cell[3],
              key -> Quantizer.of(Kind.MEB, range.a(), Integer.parseInt(cell[3])).boundaries());
      assertThat(boundaries[Integer.parseInt(cell[4])])
          .as(line)
          .isCloseTo(Double.parseDouble(cell[5]), within(1e-11));
    }
    assertThat(computed).hasSize(6);
  }

  @Test
  void caseOneHasAsManyEqualBinsAsLevels() {
    assertThat(Quantizer.of(Kind.MEB, Imbalance.PAPER.alpha(), 4).boundaries())
        .containsExactly(new double[] {-0.04, -0.02, 0, 0.02, 0.04}, within(1e-15));
  }

  @Test
  void densityMatchesThePapersClosedForm() {
    double theta = Imbalance.PAPER.thetaMaxRad();
    double x = 0.475;
    double tau2 =
        Math.log((0.52 + Math.sqrt(0.52 * 0.52 - x * x)) / (0.48 + Math.sqrt(0.48 * 0.48 - x * x)))
            / (theta * 0.04);
    assertThat(A.density(x + 0.5)).isCloseTo(tau2, within(1e-9));
  }

  @Test
  void threeFactorsFillTheirBinsEvenly() {
    Quantizer quantizer = Quantizer.of(Kind.MEB, Imbalance.PAPER.aWithOffset(0.05), 10);
    SplittableRandom random = new SplittableRandom(1);
    int[] counts = new int[10];
    for (int i = 0; i < 400_000; i++) {
      double gain = 1 + random.nextDouble(-0.04, 0.04);
      double cosine = Math.cos(random.nextDouble(Imbalance.PAPER.thetaMaxRad()));
      counts[quantizer.binOf(0.5 + gain * cosine * random.nextDouble(0.95, 1.05) / 2).index()]++;
    }
    for (int count : counts) {
      assertThat(count).isCloseTo(40_000, within(700));
    }
  }

  @Test
  void onlyMebReachesTheLargestEntropy() {
    double uniform = Quantizer.of(Kind.UNIFORM, A, 512).entropyBits();
    assertThat(Quantizer.of(Kind.MEB, A, 512).entropyBits()).isCloseTo(9, within(1e-9));
    assertThat(uniform).isBetween(8.5, 8.9);
    assertThat(Quantizer.of(Kind.RANDOM, A, 512).entropyBits()).isLessThan(uniform);
  }

  @Test
  void aValueOutOfRangeGetsAnEndBinAndIsReported() {
    Quantizer quantizer = Quantizer.of(Kind.MEB, A, 20);
    assertThat(quantizer.binOf(1.5)).isEqualTo(new Bin(19, quantizer.boundaries()[19], 1.5, false));
    assertThat(quantizer.binOf(0.5)).isEqualTo(new Bin(0, 0.5, quantizer.boundaries()[1], false));
    assertThat(quantizer.binOf(A.max()).inRange()).isTrue();
    assertThatIllegalArgumentException().isThrownBy(() -> quantizer.binOf(Double.NaN));
  }

  @Test
  void extremeRangesStillGiveEqualShares() {
    for (Imbalance range :
        List.of(new Imbalance(1.57, 0.99), new Imbalance(1e-3, 0.5), new Imbalance(1.5, 1e-6))) {
      Quantizer quantizer = Quantizer.of(Kind.MEB, range.a(), 4);
      SplittableRandom random = new SplittableRandom(2);
      int[] counts = new int[4];
      for (int i = 0; i < 200_000; i++) {
        double gain = 1 + random.nextDouble(-range.alphaMax(), range.alphaMax());
        double a = 0.5 + gain * Math.cos(random.nextDouble(range.thetaMaxRad())) / 2;
        counts[quantizer.binOf(a).index()]++;
      }
      for (int count : counts) {
        assertThat(count).as("%s", range).isCloseTo(50_000, within(700));
      }
    }
  }
}
