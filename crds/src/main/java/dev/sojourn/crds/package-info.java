/** The types of the {@code sojourn.dev} API, and what every component derives from them alike. */
@NullMarked
package dev.sojourn.crds;

import org.jspecify.annotations.NullMarked;
