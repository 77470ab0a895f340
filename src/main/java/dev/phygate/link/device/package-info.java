/** The device protocol: frames, replies and the keys that protect them. No sockets here. */
@NullMarked
package dev.phygate.link.device;

import org.jspecify.annotations.NullMarked;
