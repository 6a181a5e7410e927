/** One story of rising and falling load, told on this machine or on a cluster. */
@NullMarked
package dev.sojourn.cli.demo;

import org.jspecify.annotations.NullMarked;
