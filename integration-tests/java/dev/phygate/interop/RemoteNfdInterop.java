package dev.phygate.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.gateway.admin.NewSite;
import dev.phygate.gateway.producer.ForwarderStatus.State;
import dev.phygate.ndn.DataPacket;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.Run;
import dev.phygate.testing.TestSite;
import dev.phygate.testing.Tools;
import java.time.Duration;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class RemoteNfdInterop extends BesideNfd {
  /** Turns on the section that the shipped configuration ends with, in a comment. */
  private static String admittingTheGateway(String configuration) {
    int section = configuration.indexOf("  ; localhop_security");
    return configuration.substring(0, section)
        + configuration.substring(section).replace("  ; ", "  ");
  }

  @Test
  void registersBehindAPortMapPassesDoctorAndReturnsAfterAPowerCut() throws Exception {
    FakeClock clock = new FakeClock();
    clock.advance(Duration.between(clock.instant(), Instant.now()).minusMinutes(1));
    try (PortMap map = new PortMap(nfd)) {
      site =
          new Deployment(
              folder.resolve("far"),
              NewSite.ephemeral("/far"),
              map.endpoint(),
              TestSite.environment(clock));
      site.save(nfd.tools.home.resolve("gateway.cert"), "cert", "request");
      map.start(RemoteNfdInterop::admittingTheGateway);
      site.startRegistered();
      DataPacket reading = site.publish(site.enrol("lamp"), "21.5");
      assertThat(nfd.peek(reading.name())).contains(reading);

      Run doctor = site.attempt("doctor", "--forwarder", map.endpoint());
      assertThat(doctor.out())
          .containsPattern("ok +route")
          .containsPattern("ok +cache +not checked");

      Tools.eventually("NFD lists the route", () -> nfd.routes(site.prefix));
      map.forgetClients();
      Tools.eventually("NFD has lost the route", () -> !nfd.routes(site.prefix));
      assertThat(site.link().state()).isEqualTo(State.REGISTERED);
      clock.advance(Duration.ofSeconds(30));
      site.await(State.WAITING);
      site.await(State.REGISTERED);
      Tools.eventually("the route is back", () -> nfd.routes(site.prefix));
    }
  }

  @Test
  void saysWhatAnNfdThatAdmitsNoOtherHostNeeds() throws Exception {
    try (PortMap map = new PortMap(nfd)) {
      map.start(UnaryOperator.identity());
      site = new Deployment(folder.resolve("far"), "/far", map.endpoint());
      site.start();
      site.await(State.REFUSED);
      assertThat(site.link().description()).contains("localhop_security");
    }
  }
}
