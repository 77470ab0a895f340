/** Simulated transmitters, channels and receivers: from a frame's bytes to the samples heard. */
@NullMarked
package dev.phygate.sim.air;

import org.jspecify.annotations.NullMarked;
