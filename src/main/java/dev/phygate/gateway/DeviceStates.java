package dev.phygate.gateway;

import dev.phygate.fingerprint.Evidence;
import dev.phygate.store.DeviceTable;
import java.util.HashMap;
import java.util.Map;

/** Each device's {@link DeviceState}, made when it is first heard. For the deciding thread only. */
final class DeviceStates {
  private final Map<Long, DeviceState> states = new HashMap<>();
  private final DeviceTable devices;
  private final Settings.Policy policy;
  private final Environment environment;

  DeviceStates(DeviceTable devices, Settings.Policy policy, Environment environment) {
    this.devices = devices;
    this.policy = policy;
    this.environment = environment;
  }

  DeviceState of(KnownDevice device) {
    DeviceState state = states.get(device.id());
    if (state == null || state.epoch != device.epoch()) {
      long counter = devices.activity(device.id()).counter();
      state = new DeviceState(device.epoch(), counter, policy, environment.nanos());
      states.put(device.id(), state);
    }
    if (state.revision != device.stored().revision()) {
      // Its templates may be new, and evidence only has meaning against the old ones.
      state.revision = device.stored().revision();
      state.evidence = Evidence.NONE;
      state.relearning = null;
    }
    return state;
  }

  /** Drops what a commit that failed left in memory. */
  void forget(KnownDevice device) {
    states.remove(device.id());
  }
}
