package dev.phygate.iq;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.open.Sources;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Test signals, and their bytes in any format. */
public final class Signals {
  private Signals() {}

  public static float[] noise(int samples, double deviation, long seed) {
    Random random = new Random(seed);
    float[] iq = new float[2 * samples];
    for (int i = 0; i < iq.length; i++) {
      iq[i] = (float) (deviation * random.nextGaussian());
    }
    return iq;
  }

  /** Adds what an OFDM frame is to a detector: 160 samples of period 16, and then noise. */
  public static void addFrame(float[] iq, int start, int length, double deviation) {
    float[] frame = noise(length, deviation, start);
    for (int i = 0; i < frame.length; i++) {
      iq[2 * start + i] += frame[i < 320 ? i % 32 : i];
    }
  }

  public static byte[] encode(float[] iq, String datatype) {
    SampleFormat format = SampleFormat.parse(datatype);
    ByteBuffer out = ByteBuffer.allocate(iq.length / 2 * format.bytesPerSample());
    out.order(format.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (float value : iq) {
      double clipped = Math.max(-1, Math.min(1 - format.step(), value));
      switch (format.component()) {
        case I8 -> out.put((byte) Math.round(clipped * 128));
        case U8 -> out.put((byte) Math.round(clipped * 128 + 127.5));
        case I16 -> out.putShort((short) Math.round(clipped * 32768));
        case U16 -> out.putShort((short) Math.round(clipped * 32768 + 32767.5));
        case I32 -> out.putInt((int) Math.round(clipped * 0x1p31));
        case U32 -> out.putInt((int) Math.round(clipped * 0x1p31 + 0x1p31 - 0.5));
        case F32 -> out.putFloat(value);
        case F64 -> out.putDouble(value);
        case I24 -> throw new IllegalArgumentException(datatype);
      }
    }
    return out.array();
  }

  public static float[] readAll(Input input) throws IOException {
    return readAll(input, new InputLog());
  }

  public static float[] readAll(Input input, InputLog log) throws IOException {
    try (SampleSource source = Sources.open(input, log)) {
      return readAll(source);
    }
  }

  public static float[] readAll(SampleSource source) throws IOException {
    List<float[]> parts = new ArrayList<>();
    for (Samples next; (next = source.read()) != null; ) {
      parts.add(next.iq());
    }
    float[] all = new float[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (float[] part : parts) {
      System.arraycopy(part, 0, all, at, part.length);
      at += part.length;
    }
    return all;
  }

  public static Input.Description describe(Input input) throws IOException {
    try (SampleSource source = Sources.open(input, new InputLog())) {
      return source.description();
    }
  }

  public static ScanSummary summary(InputLog log) {
    return log.summary(0, 0);
  }
}
