/** How an imbalance parameter is spread over a population of radios, and its division into bins. */
@NullMarked
package dev.phygate.fingerprint.quantizer;

import org.jspecify.annotations.NullMarked;
