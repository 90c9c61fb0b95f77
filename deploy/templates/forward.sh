#!/usr/bin/env bash
# Written by `ctl init`. Until it is stopped, it forwards the loopback ports in network.json
# to the pods, so that ctl reaches them from here. Arguments, such as --context, go to kubectl.
set -u
command -v kubectl >/dev/null || { echo "forward.sh: kubectl is not on the PATH" >&2; exit 1; }
options=("$@")

stop() {
  trap '' INT TERM HUP
  kill $(jobs -p) 2>/dev/null
  wait
  exit
}

# A forward ends with its pod, so it is made again.
forward() {
  trap stop TERM
  while :; do
    kubectl ${options[@]+"${options[@]}"} --namespace {{.Name}} port-forward --address 127.0.0.1 "$@" >/dev/null &
    wait
    sleep 1
  done
}

trap stop INT TERM HUP
{{- range .Nodes}}
forward pod/{{.Pod}} {{.Ports.Admin}}:{{$.Inside.Admin}} {{.Ports.Metrics}}:{{$.Inside.Metrics}} &
{{- end}}
wait
