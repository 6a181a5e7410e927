package dev.sojourn.operator.objects;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.OwnerReferenceBuilder;
import java.util.Map;
import java.util.Optional;

/** Marks objects as a function's, so that they are found, left to it alone, and deleted with it. */
public final class Ownership {
  /** On every object that the operator makes. */
  public static final Map<String, String> MANAGED =
      Map.of("app.kubernetes.io/managed-by", "sojourn");

  private Ownership() {}

  /** Whether the resource is the object's controller. */
  public static boolean owns(HasMetadata resource, HasMetadata object) {
    return controller(object)
        .filter(owner -> owner.getUid().equals(resource.getMetadata().getUid()))
        .isPresent();
  }

  /** Whether the object is of a deleted function of the same name, and so about to go. */
  public static boolean leftByNamesake(FunctionService function, HasMetadata object) {
    return !owns(function, object)
        && controller(object)
            .filter(owner -> owner.getKind().equals(function.getKind()))
            .filter(owner -> owner.getName().equals(function.getMetadata().getName()))
            .isPresent();
  }

  static Map<String, String> selector(FunctionService function) {
    return Map.of(Names.FUNCTION_LABEL, function.getMetadata().getName());
  }

  public static ObjectMetaBuilder metadata(FunctionService function, String name) {
    return ownedBy(function, name).addToLabels(selector(function));
  }

  static ObjectMetaBuilder ownedBy(HasMetadata owner, String name) {
    return new ObjectMetaBuilder()
        .withName(name)
        .withNamespace(owner.getMetadata().getNamespace())
        .addToLabels(MANAGED)
        .withOwnerReferences(reference(owner));
  }

  /** Makes the owner an object's controller. */
  public static OwnerReference reference(HasMetadata owner) {
    return new OwnerReferenceBuilder()
        .withApiVersion(owner.getApiVersion())
        .withKind(owner.getKind())
        .withName(owner.getMetadata().getName())
        .withUid(owner.getMetadata().getUid())
        .withController(true)
        .withBlockOwnerDeletion(true)
        .build();
  }

  private static Optional<OwnerReference> controller(HasMetadata object) {
    return object.getMetadata().getOwnerReferences().stream()
        .filter(owner -> Boolean.TRUE.equals(owner.getController()))
        .findFirst();
  }
}
