package dev.phygate.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.bench.BenchSite.Member;
import dev.phygate.gateway.admin.SiteFolder;
import dev.phygate.gateway.site.Site;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.testing.GatewayProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** What {@code scripts/bench} runs. Its last line is JSON with every figure. */
public final class Bench {
  /** A site's size, and how many frames warm it up and are then measured. */
  private record Plan(
      String key, int devices, int readingsEach, int warmUp, int measured, Duration each) {}

  private static final Plan QUICK = new Plan("", 2000, 1, 40_000, 20_000, Duration.ofSeconds(2));
  private static final Plan USUAL = new Plan("", 2000, 50, 60_000, 50_000, Duration.ofSeconds(5));
  private static final Plan LARGE =
      new Plan("large_", 20_000, 50, 60_000, 50_000, Duration.ofSeconds(5));

  private static final int BUILDING_PER_SECOND = 1000;

  private final ObjectNode figures = JsonNodeFactory.instance.objectNode();
  private int lost;

  private Bench() {}

  public static void main(String[] args) throws Exception {
    boolean quick = List.of(args).equals(List.of("--quick"));
    if (!quick && args.length > 0) {
      System.err.println("usage: scripts/bench [--quick]");
      System.exit(2);
    }
    Bench bench = new Bench();
    bench.measure(quick ? QUICK : USUAL);
    if (!quick) {
      bench.measure(LARGE);
      Duration each = Duration.ofSeconds(3);
      Peers.ndnCxxSignPerSecond(each).ifPresent(rate -> bench.report("ndn_cxx_sign_per_s", rate));
      Peers.nfdForwardPerSecond(each).ifPresent(rate -> bench.report("nfd_forward_per_s", rate));
      Stages.measure(bench.figures.putObject("stages"));
    }
    System.out.println(bench.figures);
    System.exit(bench.lost == 0 ? 0 : 1);
  }

  private void measure(Plan plan) throws Exception {
    System.out.printf(
        "%,d simulated devices, %,d stored readings%n",
        plan.devices(), plan.devices() * plan.readingsEach());
    // The site goes under target, because the system's temporary folder may be held in memory,
    // where syncing to disk costs nothing.
    Path folder = Files.createTempDirectory(Path.of("target"), "site");
    try {
      BenchSite bench = BenchSite.create(folder, plan.devices(), plan.readingsEach());
      if (plan.key().isEmpty()) {
        List<DataPacket> packets =
            bench.members().stream().map(member -> member.reading(1)).toList();
        report("jndn_sign_per_s", Peers.jndnSignPerSecond(packets, plan.each()));
      }
      long began = System.nanoTime();
      try (GatewayProcess gateway = GatewayProcess.serve(folder)) {
        report(plan.key() + "ready_s", (System.nanoTime() - began) / 1e9);
        pipeline(plan, bench, gateway);
        if (plan.equals(QUICK)) {
          return;
        }
        List<Name> prefixes = bench.members().stream().map(Member::prefix).toList();
        Path face = bench.site().directFace();
        report(
            plan.key() + "interests_per_s",
            InterestLoad.perSecond(
                face, bench.sampledReadings(), prefixes, plan.each().dividedBy(2)));
      }
      if (plan.equals(USUAL)) {
        Peers.gatewayThroughNfd(folder, bench.sampledReadings(), plan.each())
            .ifPresent(
                result -> {
                  report("nfd_interests_per_s", result.perSecond());
                  report("nfd_interest_cpu_us", result.cpuMicrosEach());
                });
      }
    } finally {
      SiteFolder.delete(folder);
    }
  }

  private void pipeline(Plan plan, BenchSite bench, GatewayProcess gateway) throws Exception {
    try (PipelineLoad load = new PipelineLoad(bench, plan.readingsEach(), gateway.handle())) {
      PipelineLoad.Result cold = load.saturate(plan.warmUp());
      report(plan.key() + "pipeline_cold_per_s", cold.perSecond());
      report(plan.key() + "cold_lost", cold.lost());
      PipelineLoad.Result full = load.saturate(plan.measured());
      report(plan.key() + "pipeline_per_s", full.perSecond());
      report(plan.key() + "gateway_cpu_us", full.gatewayCpuMicros());
      double half = full.perSecond() / 2;
      PipelineLoad.Result paced = load.pace((int) (half * plan.each().toSeconds()), half);
      report(plan.key() + "p50_ms", paced.p50Ms());
      report(plan.key() + "p99_ms", paced.p99Ms());
      if (!plan.equals(QUICK)) {
        PipelineLoad.Result calm = load.pace(5 * BUILDING_PER_SECOND, BUILDING_PER_SECOND);
        report(plan.key() + "p99_at_1000_per_s_ms", calm.p99Ms());
        report(plan.key() + "gateway_cpu_at_1000_per_s_us", calm.gatewayCpuMicros());
        lost += calm.lost();
        inUse(plan, load, BusyOperator.start(bench.site(), gateway.log()));
      }
      if (plan.equals(USUAL)) {
        busyChannel(load, bench.site());
      }
      report(plan.key() + "refused", full.refused() + paced.refused());
      report(plan.key() + "lost", full.lost() + paced.lost());
      lost += cold.lost() + full.lost() + paced.lost();
    }
  }

  /** The large site gets a minute, since its whole heap is collected about that often. */
  private void inUse(Plan plan, PipelineLoad load, BusyOperator operator) throws Exception {
    int seconds = plan.equals(LARGE) ? 60 : 10;
    PipelineLoad.Result result = load.pace(seconds * BUILDING_PER_SECOND, BUILDING_PER_SECOND);
    BusyOperator.Done done = operator.stop();
    report(plan.key() + "p50_in_use_ms", result.p50Ms());
    report(plan.key() + "p99_in_use_ms", result.p99Ms());
    report(plan.key() + "slowest_in_use_ms", result.slowestMs());
    report(plan.key() + "sender_p99_in_use_ms", result.senderP99Ms());
    report(plan.key() + "enrolments_in_use", done.enrolments());
    report(plan.key() + "slowest_chart_ms", done.slowestChartMs());
    lost += result.lost();
  }

  /** The head starts cold, so its first seconds are counted apart. */
  private void busyChannel(PipelineLoad load, Site site) throws Exception {
    int perSecond = BusyChannel.OURS_PER_SECOND;
    try (BusyChannel channel = new BusyChannel(site)) {
      report("busy_share", channel.busyShare());
      report("busy_cold_lost", load.pace(15 * perSecond, perSecond, channel).lost());
      Duration headCpuBefore = channel.headCpu();
      int ours = 20 * perSecond;
      PipelineLoad.Result result = load.pace(ours, perSecond, channel);
      report("busy_msps", ours / result.seconds() / perSecond * OfdmPhy.WIFI.sampleRateHz() / 1e6);
      report("busy_lost", result.lost());
      report("busy_p99_ms", result.p99Ms());
      report("busy_gateway_cores", result.gatewayCpuMicros() * ours / 1e6 / result.seconds());
      report(
          "busy_head_cores",
          channel.headCpu().minus(headCpuBefore).toMillis() / 1e3 / result.seconds());
      lost += result.lost();
    }
  }

  private void report(String key, double value) {
    double rounded = Math.round(value * 100) / 100.0;
    figures.put(key, rounded);
    System.out.printf(Locale.ROOT, "  %-32s %,12.2f%n", key, rounded);
  }
}
