package dev.phygate.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.gateway.admin.NewSite;
import dev.phygate.gateway.producer.ForwarderStatus.State;
import dev.phygate.ndn.Name;
import dev.phygate.sim.Sensor;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.Run;
import dev.phygate.testing.TestSite;
import dev.phygate.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class NfdLinkInterop extends BesideNfd {
  private final List<String> acknowledged = new CopyOnWriteArrayList<>();

  private void awaitMoreReadings() throws Exception {
    int wanted = acknowledged.size() + 60;
    Tools.eventually("more readings are acknowledged", () -> acknowledged.size() >= wanted);
  }

  @Test
  void noAcknowledgedReadingIsLostWhenNfdStartsLateStallsOrIsKilled() throws Exception {
    site.start();
    Sensor lamp = site.enrol("lamp");
    AtomicBoolean publishing = new AtomicBoolean(true);
    FutureTask<Boolean> load =
        new FutureTask<>(
            () -> {
              while (publishing.get()) {
                acknowledged.add(lamp.device().publish("temp", new byte[500]).toString());
              }
              return true;
            });
    new Thread(load).start();
    awaitMoreReadings();

    nfd.start();
    site.await(State.REGISTERED);
    Tools.Running follower =
        nfd.tools.startPhygate(
            "get",
            site.prefix,
            "--follow",
            "--after",
            0,
            "--anchor",
            site.folder.resolve("anchor.cert"));
    Tools.eventually("the follower has begun", () -> !follower.text().isEmpty());

    nfd.signal("STOP");
    awaitMoreReadings();
    nfd.signal("CONT");
    awaitMoreReadings();
    nfd.kill();
    site.await(State.WAITING);
    awaitMoreReadings();
    nfd.start();
    site.await(State.REGISTERED);
    awaitMoreReadings();
    publishing.set(false);
    load.get();

    String last = '"' + acknowledged.get(acknowledged.size() - 1) + '"';
    Tools.eventually("the follower has caught up", () -> follower.text().contains(last));
    assertThat(new Run(0, follower.text(), "").json())
        .allMatch(line -> line.get("verified").asBoolean())
        .extracting(line -> line.get("name").asText())
        .isEqualTo(acknowledged);
    assertThat(Files.readString(follower.err())).contains("waiting").doesNotContain("skipped");
  }

  @Test
  void serveFindsNfdAsTheToolsDoAndUnregistersWhenStopped() throws Exception {
    nfd.start();
    Tools.Running serve = nfd.tools.startPhygate("serve", "--site", site.folder);
    Tools.eventually(
        "the route is there", () -> serve.text().contains("ready") && nfd.routes(site.prefix));
    serve.process().destroy();
    assertThat(serve.await().err().lines())
        .filteredOn(line -> line.contains("forwarder"))
        .hasSize(1);
    Tools.eventually(
        "NFD logs the command", () -> nfd.log().contains("Removing route " + site.prefix));
  }

  @Test
  void theRouteHasItsOriginAndCostAndReturnsAfterItIsRemoved() throws Exception {
    FakeClock clock = new FakeClock();
    site =
        new Deployment(
            folder.resolve("routed"),
            NewSite.ephemeral("/routed"),
            nfd.endpoint,
            TestSite.environment(clock));
    Path settings = site.folder.resolve("phygate.toml");
    Files.writeString(
        settings,
        Files.readString(settings)
            .replace("#route_origin = 0", "route_origin = 65")
            .replace("#route_cost = 0", "route_cost = 12"));
    nfd.start();
    site.startRegistered();
    String route = awaitRoute();
    assertThat(route).contains("origin=client cost=12");

    nfd.tools.run("nfdc", "route", "remove", site.prefix, faceIn(route), "origin", "client");
    Tools.eventually("the route is gone", () -> !nfd.routes(site.prefix));
    clock.advance(Duration.ofSeconds(30));
    assertThat(awaitRoute()).contains("origin=client cost=12");
  }

  @Test
  void logsEachNewCauseOfWaitingOnce() throws Exception {
    nfd.start();
    Tools.Running serve = nfd.tools.startPhygate("serve", "--site", site.folder);
    Tools.eventually(
        "it has registered", () -> Files.readString(serve.err()).contains("registered"));
    nfd.kill();
    Tools.eventually(
        "nobody listens", () -> Files.readString(serve.err()).contains("Connection refused"));
    Files.delete(nfd.tools.socket);
    Tools.eventually(
        "there is no socket", () -> Files.readString(serve.err()).contains("No such file"));
    assertThat(Files.readString(serve.err()))
        .containsOnlyOnce("lost the forwarder")
        .containsOnlyOnce("Connection refused");
  }

  @Test
  void upkeepGoesOnWhenNfdRefusesErasures() throws Exception {
    nfd.start("nfd.conf", text -> text.replaceFirst("(?m)^ *cs ;.*$", ""));
    site.startRegistered();
    Name revoked = site.publish(site.enrol("lamp"), "21.5").name();
    site.run("device", "revoke", "lamp");
    Name laterKey = site.keyOf(site.enrol("door")).keyName();

    // With no route, only the cache can answer.
    String route = awaitRoute();
    nfd.tools.run("nfdc", "route", "remove", site.prefix, faceIn(route), "origin", "app");
    Tools.eventually("the later certificate is cached", () -> nfd.peek(laterKey, "-P").isPresent());
    assertThat(nfd.peek(revoked)).as("what NFD would not erase").isPresent();
  }

  /** NFD caches its list of routes for a moment, so a new one may not show at once. */
  private String awaitRoute() throws Exception {
    Tools.eventually("the route is listed", () -> nfd.routes(site.prefix));
    return nfd.tools.run("nfdc", "route", "show", site.prefix).text();
  }

  private static String faceIn(String route) {
    return route.replaceFirst("(?s).*nexthop=(\\d+).*", "$1");
  }

  @Test
  void theRestrictedConfigurationAdmitsOnlyTheGateway() throws Exception {
    site.save(nfd.tools.home.resolve("gateway.cert"), "cert", "request");
    Files.copy(nfd.identity("/operator", "/operator"), nfd.tools.home.resolve("operator.cert"));
    nfd.start("nfd-restricted.conf", UnaryOperator.identity());
    try (Deployment impostor =
        new Deployment(folder.resolve("impostor"), site.prefix.toString(), nfd.endpoint)) {
      impostor.start();
      impostor.await(State.REFUSED);
      assertThat(impostor.attempt("doctor", "--forwarder", nfd.endpoint).out())
          .containsPattern("fail +route")
          .contains("localhost_security");
    }
    assertThat(nfd.tools.attempt("ndnpoke", "-w", 500, site.prefix).err())
        .contains("authorization rejected");

    site.startRegistered();
    Name reading = site.publish(site.enrol("lamp"), "21.5").name();
    assertThat(site.get(reading).status()).isZero();
    site.run("device", "revoke", "lamp");
    Tools.eventually("the reading is erased", () -> nfd.peek(reading).isEmpty());
  }

  @Test
  void doctorChecksTheRouteAndTheCachePolicy() throws Exception {
    nfd.start();
    site.startRegistered();
    assertThat(site.run("doctor", "--forwarder", nfd.endpoint, "--json").json())
        .allMatch(finding -> finding.get("status").asText().equals("ok"))
        .extracting(finding -> finding.get("check").asText())
        .contains("forwarder", "route", "cache");

    nfd.kill();
    nfd.start("nfd.conf", text -> text.replace("policy admit-local", "policy drop-all"));
    Run doctor = site.attempt("doctor", "--forwarder", nfd.endpoint);
    assertThat(doctor.status()).isOne();
    assertThat(doctor.out())
        .containsPattern("fail +cache")
        .contains("cs_unsolicited_policy admit-local");
  }
}
