# shellcheck shell=bash disable=SC2034
# What every script of the local cluster shares.

VERSION=$(awk '$1 == "k8s.io/kubernetes" { print $2; exit }' "$HERE/programs/go.mod")
BIN=${XDG_CACHE_HOME:-$HOME/.cache}/sojourn/cluster-$(cksum <"$HERE/programs/go.sum" | cut -d' ' -f1)
IMAGES=$BIN/images
STATE=${XDG_STATE_HOME:-$HOME/.local/state}/sojourn/cluster
DEBIAN_PACKAGES=(busybox conntrack containerd containernetworking-plugins iproute2 iptables nftables openssl runc socat)

NODES=(node-1 node-2)
CORES=$(($(nproc --all) / ${#NODES[@]} > 1 ? $(nproc --all) / ${#NODES[@]} : 1))

# These addresses exist only inside the cluster's network namespaces. Node N is $NET.1N, its pods 10.244.N.0/24.
NET=10.77.0
API_SERVER=$NET.1
SERVICES=10.96.0.0/16

# Published on 127.0.0.1, as Kind does: the API server, and a few NodePorts.
API_PORT=6443
NODE_PORTS=({30080..30083})
PORTS=("$API_PORT" "${NODE_PORTS[@]}")

export KUBECONFIG=$STATE/pki/admin.kubeconfig PATH=$BIN:$PATH

# retry SECONDS COMMAND...
retry() {
  local deadline=$((SECONDS + $1))
  until "${@:2}" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || { "${@:2}"; return; }
    sleep 0.3
  done
}
