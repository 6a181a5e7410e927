package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonProperty;

/** Which of a function's waiting requests gets the next free slot. */
public enum QueueOrder {
  @JsonProperty("Deadline")
  DEADLINE,
  @JsonProperty("Fifo")
  FIFO
}
