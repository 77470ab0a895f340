/** NDN over Unix and TCP sockets: a consumer's face, a producer's two, and NFD's management. */
@NullMarked
package dev.phygate.ndn.face;

import org.jspecify.annotations.NullMarked;
