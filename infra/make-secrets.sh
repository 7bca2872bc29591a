#!/usr/bin/env bash
# Makes, in the current folder, a database password (.env) and certificates that last a year (secrets/). It overwrites nothing.
# Usage: make-secrets.sh NAME...   Each is a host name or an IP address by which browsers and gateways reach the server.
set -euo pipefail
umask 077

if [[ $# == 0 ]]; then
  echo "Give the server's host names or IP addresses: make-secrets.sh emg.example.org 127.0.0.1" >&2
  exit 2
fi

if [[ -e secrets ]]; then
  echo "The folder secrets is already there. Move it away to make new certificates." >&2
  exit 2
fi

names=()
for name in "$@"; do
  if [[ $name =~ ^[0-9.]+$ || $name =~ ^[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:]*$ ]]; then
    names+=("IP:$name")
  elif [[ $name =~ ^[A-Za-z0-9.-]+$ ]]; then
    names+=("DNS:$name")
  else
    echo "'$name' is neither a host name nor an IP address. Leave out any scheme or port." >&2
    exit 2
  fi
done

certificate() {
  local name=$1 said
  shift
  said=$(openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 365 -subj "/CN=EmgCluster $name" \
    -keyout "secrets/$name.key" -out "secrets/$name.crt" "$@" 2>&1) || { echo "$said" >&2; rm -r secrets; exit 1; }
}

# The authority's key is thrown away, so that nothing else can ever be signed with it.
signed() {
  local name=$1 authority=$2 uses=$3 alternatives=$4
  certificate "$authority" -addext keyUsage=critical,keyCertSign
  certificate "$name" -CA "secrets/$authority.crt" -CAkey "secrets/$authority.key" \
    -addext basicConstraints=critical,CA:FALSE -addext "extendedKeyUsage=$uses" -addext "subjectAltName=$alternatives"
  rm "secrets/$authority.key"
}

mkdir secrets
signed server ca serverAuth "$(IFS=,; echo "${names[*]}")"

# Whoever has a certificate from this second authority has full access, so it signs for silos alone.
signed silo silo-ca serverAuth,clientAuth DNS:emgcluster

# A container's user must be able to read the files. The folder keeps this machine's other users out.
chmod 644 secrets/*
grep -qs '^EMG_DATABASE_PASSWORD=' .env || echo "EMG_DATABASE_PASSWORD=$(openssl rand -hex 24)" >>.env
echo "Made secrets/ and .env. Give secrets/ca.crt to gateways (--ca) and browsers."
