/** The node agent, which sends its node's load to every extender. */
@NullMarked
package dev.sojourn.extender.agent;

import org.jspecify.annotations.NullMarked;
