package dev.phygate.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs every JMH benchmark. */
final class Stages {
  private Stages() {}

  static void measure(ObjectNode into) throws RunnerException {
    for (RunResult run :
        new Runner(
                new OptionsBuilder()
                    .forks(1)
                    .warmupIterations(2)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(1)
                    .measurementTime(TimeValue.seconds(1))
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run()) {
      String name = run.getParams().getBenchmark().replaceAll(".*\\.(\\w+)Benchmark\\.", "$1.");
      for (String key : run.getParams().getParamsKeys()) {
        name += " " + run.getParams().getParam(key);
      }
      String score =
          String.format(
              Locale.ROOT,
              "%.2f %s",
              run.getPrimaryResult().getScore(),
              run.getPrimaryResult().getScoreUnit());
      System.out.printf("%-48s %s%n", name, score);
      into.put(name, score);
    }
  }
}
