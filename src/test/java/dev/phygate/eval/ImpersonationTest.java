package dev.phygate.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.eval.Impersonation.Kind;
import dev.phygate.sim.Building;
import dev.phygate.sim.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImpersonationTest {
  @Test
  void onlyTheOwnerAndAnImitatorWithTheKeyGetThrough(@TempDir Path folder) throws IOException {
    Scene scene = Scene.office(1);
    Set<Kind> through = EnumSet.noneOf(Kind.class);
    try (Building building = Building.create(folder, "/test", scene)) {
      Impersonation impersonation = new Impersonation(building, scene, 1, new SplittableRandom(1));
      for (Kind kind : Kind.values()) {
        if (impersonation.mount(kind).hits() == 1) {
          through.add(kind);
        }
      }
    }
    assertThat(through).containsExactly(Kind.OWNER, Kind.IMITATOR_WITH_KEY);
  }
}
