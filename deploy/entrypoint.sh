#!/bin/sh
# Runs ampturn as an ordinary user who keeps those of the useful capabilities that the container was given.
set -eu
[ "$(id -u)" = 0 ] || exec ampturn "$@"

granted=$(setpriv --dump | sed -n 's/^Capability bounding set: //p')
kept=-all
for capability in net_raw net_bind_service sys_nice ipc_lock; do
    case ",$granted," in *",$capability,"*) kept="$kept,+$capability" ;; esac
done
user=${AMPTURN_USER:-ampturn}
exec setpriv --reuid "$user" --regid "$(id -g "$user")" --clear-groups --no-new-privs \
    --inh-caps "$kept" --ambient-caps "$kept" ampturn "$@"
