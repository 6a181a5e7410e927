package dev.sojourn.operator.cluster;

import dev.sojourn.crds.SpotJob;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.batch.v1.Job;

/** What the operator watches for shared capacity, besides the pools. */
public record PoolView(
    Cache<SpotJob> spotJobs, Cache<Job> jobs, Cache<Node> nodes, Cache<Namespace> namespaces) {}
