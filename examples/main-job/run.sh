#!/usr/bin/env bash
# From a taxonomy dump to a checked, rerooted, versioned reference package. Offline.
#
#   run.sh [FOLDER]     FOLDER gets the results. REFPKG may name an installed executable.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
program=${REFPKG:-$here/../../bin/run.js}
out=${1:-$here/out}
mkdir -p "$out"
cp -R "$here/../data" "$out"
cd "$out"

step() { printf '\n# %s\n' "$*"; }
refpkg() { printf '$ refpkg %s\n' "$*" >&2; command "$program" "$@"; }

step 'Load the dump into a database.'
refpkg new_database taxonomy.db -z data/taxdump

step 'Bring old ids up to date, and tabulate the lineages.'
refpkg update_taxids data/seq_info.csv taxonomy.db -o seq_info.csv
refpkg taxtable taxonomy.db -i seq_info.csv -o taxtable.csv

step 'Build the package. This reads the model from the log, and reroots the tree.'
refpkg create --clobber -P 16S.refpkg -l 16S -f data/16S.fasta -S data/16S.sto \
  -t data/16S.nwk -s data/16S.log -i seq_info.csv -T taxtable.csv
refpkg check --strict 16S.refpkg

step 'Change it, and change it back.'
refpkg update --metadata 16S.refpkg package_version=2.0
refpkg rollback 16S.refpkg
refpkg log 16S.refpkg

step 'Find the taxa that are an only child, and species that would keep them company.'
refpkg lonelynodes 16S.refpkg -r family,species -o lonely.csv
cat lonely.csv
refpkg findcompany taxonomy.db -i lonely.csv

step "The package is $PWD/16S.refpkg"
