package dev.sojourn.operator.cluster;

import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.javaoperatorsdk.operator.processing.event.ResourceID;
import java.util.List;
import java.util.Optional;

/**
 * The watched objects of one kind, as the code outside a reconciliation reads them too. Any thread
 * may read it; nobody may change the objects that it hands out.
 */
public interface Cache<T extends HasMetadata> {
  /** Hears of each change on the watch's thread, so it must not block. */
  interface Listener<T> {
    void changed(T object, boolean deleted);
  }

  Optional<T> get(String key);

  /** The objects that are labelled with a function, by its {@code namespace/name}. */
  List<T> ofFunction(String functionKey);

  List<T> all();

  void listen(Listener<T> listener);

  /** Takes the answer to our own write, so that it is not repeated before the watch brings it. */
  void written(T object);

  /** The {@code namespace/name} of the function that an object is labelled with. */
  static String functionKey(HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    return Names.key(
        metadata.getNamespace(), metadata.getLabels().getOrDefault(Names.FUNCTION_LABEL, ""));
  }

  /** An object's own {@code namespace/name}, or its name if it is in no namespace. */
  static String key(HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    return metadata.getNamespace() == null
        ? metadata.getName()
        : Names.key(metadata.getNamespace(), metadata.getName());
  }

  /** A key in the SDK's form. */
  static ResourceID id(String key) {
    int slash = key.indexOf('/');
    return slash < 0
        ? new ResourceID(key)
        : new ResourceID(key.substring(slash + 1), key.substring(0, slash));
  }
}
