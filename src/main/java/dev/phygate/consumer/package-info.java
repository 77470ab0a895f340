/** A library that fetches readings and verifies them up to a trust anchor. */
@NullMarked
package dev.phygate.consumer;

import org.jspecify.annotations.NullMarked;
