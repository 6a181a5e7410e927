package dev.sojourn.extender.serving;

import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.model.SpeedModel;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The last good model file, which is the shipped one until another is offered. Thread-safe. */
public final class CurrentModel implements SpeedModel {
  private static final Logger LOG = LoggerFactory.getLogger(CurrentModel.class);

  private final Network shipped = ModelFile.shipped();
  private final Counter loaded;
  private final Counter refused;
  private volatile Network network = shipped;

  public CurrentModel(MeterRegistry meters) {
    loaded = meters.counter("sojourn.extender.model.files", "outcome", "loaded");
    refused = meters.counter("sojourn.extender.model.files", "outcome", "refused");
  }

  /**
   * Takes the text of a model file, or null to go back to the shipped model. False if it is
   * refused.
   */
  public boolean offer(@Nullable String file) {
    try {
      network = file == null ? shipped : ModelFile.parse(file);
      loaded.increment();
      LOG.info("Loaded model {}", ModelFile.checksum(network));
      return true;
    } catch (IllegalArgumentException e) {
      refused.increment();
      LOG.warn(
          "Keeping model {}, as the new one is {}", ModelFile.checksum(network), e.getMessage());
      return false;
    }
  }

  @Override
  public float[] predict(float[] features) {
    return network.predict(features);
  }
}
