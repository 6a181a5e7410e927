#!/usr/bin/env bash
# First process of the cluster's namespaces: the network, the control plane, DNS, then the nodes.
set -euo pipefail
HERE=$(dirname "$(readlink -f "$0")")
# shellcheck source=settings.sh
. "$HERE/settings.sh"
cd "$STATE/pki"

# Restarts a component that ends, unless `cluster interrupt` holds it down.
keep() {
  while :; do
    "$@" >>"$STATE/log/$1.log" 2>&1 &
    echo $! >"$STATE/$1.process"
    wait $! || sleep 1
    while [[ -e $STATE/$1.held ]]; do sleep 0.2; done
  done &
}

ip link set lo up
ip link add hub type bridge
ip address add "$API_SERVER/24" dev hub
ip link set hub up
for node in "${NODES[@]}"; do ip route add "10.244.${node#node-}.0/24" via "$NET.1${node#node-}"; done
ip route add "$SERVICES" via "$NET.11"
socat "UNIX-LISTEN:$STATE/port/$API_PORT,fork" "TCP:127.0.0.1:$API_PORT,nodelay" &
for port in "${NODE_PORTS[@]}"; do
  socat "UNIX-LISTEN:$STATE/port/$port,fork,backlog=512" "TCP:$NET.11:$port,nodelay" &
done

keep etcd --data-dir "$STATE/etcd" --unsafe-no-fsync --log-level warn
keep kube-apiserver --etcd-servers http://127.0.0.1:2379 --advertise-address "$API_SERVER" --secure-port "$API_PORT" \
  --service-cluster-ip-range "$SERVICES" --authorization-mode Node,RBAC --allow-privileged \
  --enable-admission-plugins NodeRestriction,OwnerReferencesPermissionEnforcement \
  --client-ca-file ca.crt --tls-cert-file apiserver.crt --tls-private-key-file apiserver.key \
  --kubelet-client-certificate apiserver.crt --kubelet-client-key apiserver.key \
  --kubelet-preferred-address-types InternalIP \
  --requestheader-client-ca-file front-proxy.crt --requestheader-username-headers X-Remote-User \
  --requestheader-group-headers X-Remote-Group --requestheader-extra-headers-prefix X-Remote-Extra- \
  --proxy-client-cert-file front-proxy.crt --proxy-client-key-file front-proxy.key \
  --service-account-issuer https://kubernetes.default.svc --service-account-key-file service-accounts.key \
  --service-account-signing-key-file service-accounts.key
retry 90 kubectl get --raw /readyz
# A test stops the API server for 30 s. With its restart and the kubelets' back-off, that can pass the default grace of 50 s.
keep kube-controller-manager --kubeconfig controller-manager.kubeconfig --leader-elect=false --root-ca-file ca.crt \
  --node-monitor-grace-period 2m \
  --use-service-account-credentials --service-account-private-key-file service-accounts.key
keep kube-scheduler --kubeconfig scheduler.kubeconfig --leader-elect=false

cat >"$STATE/Corefile" <<EOF
cluster.local in-addr.arpa {
  bind $API_SERVER
  errors
  kubernetes cluster.local in-addr.arpa {
    kubeconfig $KUBECONFIG
  }
}
EOF
keep coredns -conf "$STATE/Corefile"

for node in "${NODES[@]}"; do
  (
    grep "/sojourn-$node$" "$STATE/cgroups" | while read -r dir; do echo "$dir/cgroup.procs"; done >"$STATE/$node.cgroups"
    while read -r procs; do echo "$BASHPID" >"$procs"; done <"$STATE/$node.cgroups"
    exec unshare --pid --mount-proc --net --uts --ipc --cgroup --kill-child "$HERE/node.sh" "$node"
  ) >"$STATE/log/$node.log" 2>&1 &
  retry 10 test -e "$STATE/$node"
  ip link add "$node" master hub up type veth peer name eth0 netns $!
done
wait
