#!/usr/bin/env bash
# Makes reports/ again: an example of each output from samples/, the trend of a simulated run, and a simulated sweep.
# Arguments go to `cargo run`, as in `tools/make_reports.sh --release`.
set -euo pipefail
cd "$(dirname "$0")/.."
export TZ=UTC0 NO_COLOR=1
profile=("$@")

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
new=$scratch/reports
mkdir -p "$new/trend"

# Status 1 only says that a label fails, as several samples are meant to.
symgrade() {
    cargo run --quiet ${profile[@]+"${profile[@]}"} --bin symgrade -- "$@" || [ $? -eq 1 ]
}

symgrade grade samples --csv "$new/grades.csv" --pdf "$new/batch.pdf" >"$new/grades.txt"

label=samples/dead-dot-databar-omni-cc-a.png
symgrade grade "$label" --format json >"$new/label.json"

symgrade grade samples/good-ean-13-cc-a.png --application gs1-1 --pdf "$new/label.pdf" \
    --product 'Sample label' --print-method 'Rendered, not printed' >/dev/null

symgrade grade "$label" samples/damaged-codewords-databar-stacked-cc-b.png samples/spots-upc-a.png \
    samples/damaged-data-matrix.png --plots "$scratch/plots" --html "$new/batch.html" >/dev/null
mkdir "$new/plots"
mv "$scratch"/plots/*.label.png "$scratch"/plots/*.modules.png "$scratch"/plots/dead-dot-*.profile-*.png "$new/plots"

symgrade learn samples/good-carton.png --output "$new/carton.toml" >/dev/null
symgrade grade samples/carton-missing.png --layout "$new/carton.toml" --plots "$scratch/carton" \
    --pdf "$new/carton.pdf" >/dev/null
mv "$scratch/carton/carton-missing.overview.png" "$new/plots"

symgrade grade samples/wrong-expiry-vial.png --text --plots "$scratch/text" >/dev/null
mv "$scratch/text/wrong-expiry-vial.text.png" "$new/plots"

cargo run --quiet "$@" --example simulate_run -- "$scratch/run"
symgrade grade "$scratch/run" --format csv | sed "s|$scratch/||" >"$new/trend/run.csv"
symgrade trend "$new/trend/run.csv" --plots "$scratch/charts" >"$new/trend/trend.txt"
mv "$scratch"/charts/trend-{overview,grade,symbol_contrast,r_min_of_r_max}.png "$new/trend"
symgrade certificate "$new/trend/run.csv" --company 'Sample company' --output "$new/certificate.pdf" >/dev/null

symgrade grade samples/spots-upc-a.png --range >"$new/range.txt"

cargo run --quiet "$@" --example simulate_sweep -- "$scratch/sweep"
(
    manifest=$PWD/Cargo.toml
    cd "$scratch/sweep"
    cargo run --quiet --manifest-path "$manifest" "$@" --bin symgrade -- compare darkness-* --plots "$new/plots" >"$new/compare.txt"
)

rm -rf reports
mv "$new" reports
