/** OFDM modulation and demodulation, behind one interface. */
@NullMarked
package dev.phygate.phy;

import org.jspecify.annotations.NullMarked;
