package dev.sojourn.operator.objects;

import dev.sojourn.crds.AllowFrom;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Route;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceBuilder;
import io.fabric8.kubernetes.api.model.ServicePort;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointBuilder;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointHints;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointHintsBuilder;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSlice;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSliceBuilder;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the objects that lead callers to the gateways, and that list a function's pods. */
public final class FunctionNetwork {
  private static final String PORT_NAME = "http";

  private static final String ALLOW_FROM_ANNOTATION = Names.GROUP + "/allow-from";

  private FunctionNetwork() {}

  /** The Service that callers use. Its type is left out, so that users may set it. */
  public static Service service(
      FunctionService function, Route route, int gatewayPort, @Nullable AllowFrom allowFrom) {
    ObjectMetaBuilder metadata =
        Ownership.metadata(function, function.getMetadata().getName())
            .addToAnnotations(Names.ROUTE_ANNOTATION, route.toJson());

    if (allowFrom != null) {
      metadata.addToAnnotations(ALLOW_FROM_ANNOTATION, String.join(",", allowFrom.namespaces()));
    }
    return new ServiceBuilder()
        .withMetadata(metadata.build())
        .withNewSpec()
        .addNewPort()
        .withName(PORT_NAME)
        .withProtocol("TCP")
        .withPort(Names.SERVICE_PORT)
        .withNewTargetPort(gatewayPort)
        .withAppProtocol(route.http2() ? "kubernetes.io/h2c" : null)
        .endPort()
        .endSpec()
        .build();
  }

  /** The gateway port kept in a function's Service. */
  public static Optional<Integer> gatewayPort(Service service) {
    return service.getSpec().getPorts().stream()
        .filter(
            port ->
                PORT_NAME.equals(port.getName())
                    && service.getMetadata().getAnnotations().containsKey(Names.ROUTE_ANNOTATION))
        .findFirst()
        .map(ServicePort::getTargetPort)
        .map(IntOrString::getIntVal);
  }

  /** The route kept in a function's Service, unless an edit has spoilt it. */
  public static Optional<Route> route(Service service) {
    try {
      return Optional.ofNullable(service.getMetadata().getAnnotations().get(Names.ROUTE_ANNOTATION))
          .map(Route::fromJson);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** The callers kept in a function's Service; null if anyone may call. */
  public static @Nullable AllowFrom allowFrom(Service service) {
    String names = service.getMetadata().getAnnotations().get(ALLOW_FROM_ANNOTATION);
    // An edited annotation must not make the policy of all functions invalid, or too large.
    return names == null
        ? null
        : new AllowFrom(
            Stream.of(names.split(",", -1))
                .filter(AllowFrom::isNamespace)
                .limit(AllowFrom.MAX_NAMESPACES)
                .toList());
  }

  /** The headless Service through which Prometheus and others find the pods themselves. */
  public static Service podsService(FunctionService function, Route route) {
    return new ServiceBuilder()
        .withMetadata(
            Ownership.metadata(function, Names.podsService(function.getMetadata().getName()))
                .build())
        .withNewSpec()
        .withClusterIP("None")
        .withSelector(Ownership.selector(function))
        .addNewPort()
        .withName(PORT_NAME)
        .withProtocol("TCP")
        .withPort(route.port())
        .withNewTargetPort(route.port())
        .endPort()
        .endSpec()
        .build();
  }

  public static String sliceName(FunctionService function) {
    return function.getMetadata().getName() + "-gateways";
  }

  /** Makes kube-proxy lead a caller to a gateway of its own zone, if there is one. */
  private static @Nullable EndpointHints zoneHint(FunctionService function, Pod gateway) {
    String zone = gateway.getMetadata().getLabels().get(Names.ZONE_LABEL);
    return zone == null || !function.getSpec().zoneAffinity()
        ? null
        : new EndpointHintsBuilder().addNewForZone(zone).build();
  }

  /**
   * Points the callers' Service at gateway pods.
   *
   * @param addressType IPv4 or IPv6, which cannot be told from an empty list and cannot be changed
   */
  public static EndpointSlice slice(
      FunctionService function, int gatewayPort, List<Pod> gateways, String addressType) {
    String name = function.getMetadata().getName();
    return new EndpointSliceBuilder()
        .withMetadata(
            Ownership.metadata(function, sliceName(function))
                .addToLabels("kubernetes.io/service-name", name)
                .addToLabels("endpointslice.kubernetes.io/managed-by", Names.GROUP)
                .build())
        .withAddressType(addressType)
        .addNewPort()
        .withName(PORT_NAME)
        .withProtocol("TCP")
        .withPort(gatewayPort)
        .endPort()
        .withEndpoints(
            gateways.stream()
                .sorted(Comparator.comparing(pod -> pod.getMetadata().getName()))
                .map(
                    pod ->
                        new EndpointBuilder()
                            .withAddresses(pod.getStatus().getPodIP())
                            .withNodeName(pod.getSpec().getNodeName())
                            .withNewConditions()
                            .withReady(true)
                            .endConditions()
                            .withHints(zoneHint(function, pod))
                            .build())
                .toList())
        .build();
  }
}
