/** What a node or a function uses, and the measured rows that pair the two with a speed. */
@NullMarked
package dev.sojourn.mlmodels.usage;

import org.jspecify.annotations.NullMarked;
