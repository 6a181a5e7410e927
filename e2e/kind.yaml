# Two schedulable nodes, as the scheduler asks its extender only when it has a choice.
kind: Cluster
apiVersion: kind.x-k8s.io/v1alpha4
name: sojourn
nodes:
  - role: control-plane
    extraPortMappings:
      - {containerPort: 30080, hostPort: 30080, listenAddress: 127.0.0.1}
      - {containerPort: 30081, hostPort: 30081, listenAddress: 127.0.0.1}
      - {containerPort: 30082, hostPort: 30082, listenAddress: 127.0.0.1}
      - {containerPort: 30083, hostPort: 30083, listenAddress: 127.0.0.1}
  - role: worker
    labels: {topology.kubernetes.io/zone: zone-1}
  - role: worker
    labels: {topology.kubernetes.io/zone: zone-2}
