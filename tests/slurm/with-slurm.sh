#!/usr/bin/env bash
# Run a command beside a one-node Slurm: with-slurm.sh COMMAND...
#
# Debian's packages are installed into a scratch folder that is laid over /usr and /etc, in
# namespaces of their own. So the daemons have no network but a private loopback, they end with
# the command, and nothing stays on the machine.
set -euo pipefail

refuse() {
    echo "test-slurm: $*" >&2
    exit 2
}

require_no_slurm() {
    local file
    for file in "${SLURM_CONF:-}" {/etc/slurm,/etc/slurm-llnl,/usr/local/etc,/run/slurm/conf}/slurm.conf; do
        [ ! -e "$file" ] || refuse "this machine has a Slurm configuration of its own, $file."
    done
    [ -z "${SLURM_CONF_SERVER:-}" ] || refuse "this machine has a Slurm server of its own."
}

install_packages() {
    mkdir -p "$SCRATCH"/{debs/partial,root/usr,root/etc}
    apt-get update -qq
    apt-get install -qq --download-only --no-install-recommends -o APT::Sandbox::User=root \
        -o Dir::Cache::archives="$SCRATCH/debs" slurmctld slurmd slurm-client munge iproute2
    find "$SCRATCH/debs" -name '*.deb' -exec dpkg-deb --extract {} "$SCRATCH/root" \;
    local daemon
    for daemon in slurmctld slurmd slurmstepd; do # the links that the packages' scripts would make
        [ ! -e "$SCRATCH/root/usr/sbin/$daemon-wlm" ] || ln -s $daemon-wlm "$SCRATCH/root/usr/sbin/$daemon"
    done
}

configure() {
    local etc=$SCRATCH/root/etc
    mkdir -p "$etc"/{slurm,munge} "$SCRATCH"/{state,spool}
    echo "127.0.0.1 localhost" >"$etc/hosts"
    echo "hosts: files" >"$etc/nsswitch.conf"
    (umask 077 && head -c 128 /dev/urandom >"$etc/munge/munge.key")
    sed "s|@SCRATCH@|$SCRATCH|" "$(dirname "$0")/slurm.conf" >"$etc/slurm/slurm.conf"
}

isolate() {
    local folder
    for folder in /usr /etc; do
        mount -t overlay overlay -o "lowerdir=$SCRATCH/root$folder:$folder" $folder
    done
    mount -t tmpfs -o mode=755 tmpfs /run
    hostname localhost
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, Slurm's look-ups find no address
}

start_daemons() {
    mkdir /run/munge
    munged --force --log-file /run/munge/log --seed-file /run/munge/seed
    slurmctld
    slurmd
    for _ in $(seq 60); do
        [ "$(sinfo --noheader --format %t)" != idle ] || return 0
        sleep 0.5
    done
    tail -n 20 "$SCRATCH"/*.log >&2
    refuse "Slurm did not start."
}

if [ "${1:-}" = --inside ]; then
    shift
    isolate
    start_daemons
    PHOTOWIGNER_TEST_SLURM=1 "$@"
    exit
fi

require_no_slurm
[ "$(id -u)" = 0 ] || refuse "it needs root. 'make test' does not."
command -v apt-get >/dev/null || refuse "it needs Debian or Ubuntu."
SCRATCH=$(mktemp -d)
export SCRATCH PATH=$PATH:/usr/sbin
trap 'rm -rf "$SCRATCH"' EXIT
install_packages
configure
unshare --net --mount --uts --pid --mount-proc --kill-child bash "$0" --inside "$@"
