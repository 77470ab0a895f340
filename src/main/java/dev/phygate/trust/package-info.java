/** Keys, certificates, secrets at rest, and the validation of a certificate chain. */
@NullMarked
package dev.phygate.trust;

import org.jspecify.annotations.NullMarked;
