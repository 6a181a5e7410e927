/** What every server of Sojourn needs: probes, metrics, settings, the token and JSON. */
@NullMarked
package dev.sojourn.runtime;

import org.jspecify.annotations.NullMarked;
