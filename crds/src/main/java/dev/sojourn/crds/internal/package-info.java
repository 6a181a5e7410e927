/** How Sojourn's components call and recognise each other; not for use outside the project. */
@NullMarked
package dev.sojourn.crds.internal;

import org.jspecify.annotations.NullMarked;
