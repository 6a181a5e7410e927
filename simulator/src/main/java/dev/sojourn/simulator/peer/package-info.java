/** What Sojourn is compared with: Knative, the HPA, AWS Lambda and a clairvoyant. */
@NullMarked
package dev.sojourn.simulator.peer;

import org.jspecify.annotations.NullMarked;
