#!/bin/sh
# A process bus on one host, cut off from every real network. Needs root and iproute2.
#
#   veth-lab.sh up [NAME]      makes the network namespace NAME (ampturn-lab) with two LANs in it
#   veth-lab.sh down [NAME]    removes it
#
# The relay takes ied-a, and the test set bus-a. For PRP they also take ied-b and bus-b.
set -eu
lab=${2:-ampturn-lab}

up() {
    ip netns add "$lab"
    trap 'ip netns delete "$lab"' EXIT
    ip -n "$lab" link set lo up
    for lan in a b; do
        ip -n "$lab" link add "ied-$lan" type veth peer name "bus-$lan"
        for end in "ied-$lan" "bus-$lan"; do
            ip -n "$lab" link set "$end" addrgenmode none  # no IPv6 chatter in captures
            ip -n "$lab" link set "$end" up
        done
    done
    trap - EXIT
    echo "The lab is up. Run, each in its own terminal:"
    echo "  ip netns exec $lab ampturn run CONFIG --interface ied-a"
    echo "  ip netns exec $lab ampturn inject CONFIG internal --interface bus-a --no-simulation"
}

case ${1:-} in
    up) up ;;
    down) ip netns delete "$lab" ;;
    *) echo "usage: $0 up|down [NAME]" >&2; exit 2 ;;
esac
