package dev.phygate.trust;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Signing a 200-byte reading with ECDSA, encoding included, each time for another device. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class SigningBenchmark {
  private static final int DEVICES = 2000;

  private final Signer[] signers = new Signer[DEVICES];
  private final DataPacket reading =
      DataPacket.unsigned(
          Name.parse("/bench/site/sensor/temp/seq=1"), Duration.ofSeconds(10), new byte[200]);
  private int next;

  public SigningBenchmark() {
    SecureRandom random = new SecureRandom();
    for (int i = 0; i < DEVICES; i++) {
      signers[i] = Signer.of(reading.name().prefix(3), SigningKey.generate(KeyType.ECDSA, random));
    }
  }

  @Benchmark
  public DataPacket sign() {
    next = (next + 1) % DEVICES;
    return signers[next].sign(reading);
  }
}
