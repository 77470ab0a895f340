/** What a radio's samples say about its hardware, and the tests on it. Pure mathematics. */
@NullMarked
package dev.phygate.fingerprint;

import org.jspecify.annotations.NullMarked;
