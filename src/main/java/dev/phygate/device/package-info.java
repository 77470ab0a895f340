/**
 * A sensor's side of the device protocol, as a library. Start at {@link dev.phygate.device.Device}.
 */
@NullMarked
package dev.phygate.device;

import org.jspecify.annotations.NullMarked;
