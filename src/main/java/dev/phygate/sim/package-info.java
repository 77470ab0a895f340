/**
 * Simulated sensors, attackers and buildings. All that reaches the gateway from them is UDP:
 * frames, and the samples that a radio head would have heard.
 */
@NullMarked
package dev.phygate.sim;

import org.jspecify.annotations.NullMarked;
