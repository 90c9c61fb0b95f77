#!/bin/sh
# Written by `ctl init`. Run as root on {{.Host.Host}} to install its nodes, or to update and restart them.
# With DESTDIR set, it only copies the files under that folder.
set -eu
name={{.Name}}
host={{.Host.Host}}
nodes="{{range $i, $_ := .Nodes}}{{if $i}} {{end}}{{.Folder}}{{end}}"

bundle=$(dirname "$0")
root=${DESTDIR:-}
configs=$root/etc/torpor/$name
units=$root/etc/systemd/system
daemon=$root/usr/local/libexec/torpor/$name/noded
draft=$daemon.new

fail() { echo "install.sh: $*" >&2; exit 1; }
manage() { [ -n "$root" ] || systemctl "$@"; }

if [ -z "$root" ]; then
  [ "$(id -u)" = 0 ] || fail "run this as root"
  # A node tells the others the address that it finds for its host's name.
  case $host in localhost | 127.*) ;; *)
    if getent ahostsv4 "$host" | head -n 1 | grep -q '^127\.'; then
      fail "$host is a loopback address here, which other hosts cannot dial; correct /etc/hosts, or put IP addresses in --hosts"
    fi
  esac
fi
# All nodes of one network share this key.
for key in "$configs"/*/overlay.key; do
  [ ! -e "$key" ] || cmp -s "$key" "$bundle/nodes/${nodes%% *}/overlay.key" ||
    fail "$configs holds the keys of another network; stop its units and move it away, or choose another --name"
done

# A new file, so that the nodes that run keep theirs.
install -D -m 755 "$bundle/noded" "$draft/noded"
trap 'rm -rf "$draft"' EXIT
"$draft/noded" --help >/dev/null || fail "this noded, for linux/{{.Arch}}, does not run here; give ctl init another with --noded"
for node in $nodes; do
  "$draft/noded" --config "$bundle/nodes/$node/node.yaml" --check >/dev/null || fail "nothing was changed"
done
mv "$draft/noded" "$daemon"

for node in $nodes; do
  install -d -m 700 "$configs/$node"
  for file in{{range $file, $_ := (index .Nodes 0).Files}} {{$file}}{{end}}; do
    install -m 600 "$bundle/nodes/$node/$file" "$configs/$node/$file"
  done
  install -D -m 644 "$bundle/$name-$node.service" "$units/$name-$node.service"
done

# A node that has moved to another host must not run twice.
for folder in "$configs"/*; do
  node=${folder##*/}
  case " $nodes " in *" $node "*) continue ;; esac
  [ -e "$units/$name-$node.service" ] || continue
  manage disable --now "$name-$node.service"
  rm "$units/$name-$node.service"
  echo "$name-$node has left this host; you may delete $folder and /var/lib/private/torpor/$name/$node"
done

manage daemon-reload
for node in $nodes; do
  manage enable --quiet "$name-$node.service"
  manage restart "$name-$node.service"
  echo "$name-$node is installed"
done
