package dev.phygate.gateway;

import dev.phygate.link.Transports;
import dev.phygate.link.device.DeviceFrame;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The UDP socket that devices send frames to. Only a frame with a good MAC ever gets a reply. */
final class DeviceFace implements AutoCloseable {
  private static final long SWEEP_MS = 20;

  private final Parts parts;
  private final Admission admission;
  private final Pairing pairing;
  private final Channel channel;
  private final Future<?> sweeper;
  private final Queue<DatagramPacket> outbox = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean flushQueued = new AtomicBoolean();

  DeviceFace(Parts parts, Admission admission, EventLoopGroup group) throws IOException {
    this.parts = parts;
    this.admission = admission;
    this.pairing = new Pairing(parts.settings().policy().pairingWait(), this::send);
    this.channel =
        Transports.bind(
            Transports.datagrams(group, DeviceFrame.MAX_BYTES)
                .option(ChannelOption.AUTO_READ, false)
                .handler(new Reader()),
            Site.resolved(parts.settings().listen().devices()));
    this.sweeper =
        channel
            .eventLoop()
            .scheduleWithFixedDelay(this::sweep, SWEEP_MS, SWEEP_MS, TimeUnit.MILLISECONDS);
    channel.config().setAutoRead(true);
  }

  InetSocketAddress address() {
    return (InetSocketAddress) channel.localAddress();
  }

  void reply(DeviceFrame.Id frame, byte[] reply, boolean success) {
    pairing.decided(frame, reply, success, parts.environment().nanos());
  }

  int waitingFrames() {
    return pairing.waitingFrames();
  }

  private void arrived(Claim.Keyed claim, InetSocketAddress from) {
    if (!pairing.arrived(claim.frame(), claim.sender(), from, parts.environment().nanos())) {
      parts.metrics().drop("waiting_frames_full");
    }
  }

  private void sweep() {
    for (Pairing.Waiting unheard : pairing.refuseUnheard(parts.environment().nanos())) {
      String device = unheard.sender().device().name();
      parts
          .journal()
          .report(
              Decision.unmeasured(Outcome.NO_CAPTURE, device, "", Outcome.NO_CAPTURE.meaning()));
    }
  }

  /** Queues a reply, so that a whole commit's replies wake the event loop once. */
  private void send(byte[] reply, InetSocketAddress to) {
    outbox.add(new DatagramPacket(Unpooled.wrappedBuffer(reply), to));
    if (flushQueued.compareAndSet(false, true)) {
      channel.eventLoop().execute(this::flush);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost reply is a lost datagram: devices retry.
  private void flush() {
    flushQueued.set(false);
    for (DatagramPacket reply = outbox.poll(); reply != null; reply = outbox.poll()) {
      if (!channel.isWritable()) {
        channel.flush();
      }
      if (channel.isWritable()) {
        channel.write(reply, channel.voidPromise());
      } else {
        parts.metrics().drop("reply_queue_full");
      }
    }
    channel.flush();
  }

  @Override
  public void close() {
    sweeper.cancel(false);
    channel.close().syncUninterruptibly();
  }

  private final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
      admission
          .admit(ByteBufUtil.getBytes(datagram.content()), "")
          .ifPresent(claim -> arrived(claim, datagram.sender()));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable fault) {
      parts.metrics().drop("device_face_error");
    }
  }
}
