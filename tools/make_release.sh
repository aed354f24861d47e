#!/usr/bin/env bash
# Builds the release archive for this system, tries it away from the checkout, and prints its path.
#
#     tools/make_release.sh [--binary FILE] [--output FOLDER]
#
# --binary packs a program that is already built. The archive goes to target/dist unless --output names a folder.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
binary=
output=$root/target/dist

while [ $# -gt 0 ]; do
    case "$1:$#" in
        --binary:1 | --output:1) echo "$1 needs a value" >&2; exit 2 ;;
        --binary:*) binary=$2 ;;
        --output:*) output=$2 ;;
        *) echo "usage: tools/make_release.sh [--binary FILE] [--output FOLDER]" >&2; exit 2 ;;
    esac
    shift 2
done

if [ -z "$binary" ]; then
    cargo build --release --locked --manifest-path "$root/Cargo.toml" --target-dir "$root/target"
    binary=$root/target/release/symgrade
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install -m 755 "$binary" "$scratch/symgrade"
strip "$scratch/symgrade"
version=$("$scratch/symgrade" --version | cut -d ' ' -f 2)
name=symgrade-$version-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m)

# bin and share are laid out as /usr/local is.
pack=$scratch/$name
share=$pack/share
mkdir -p "$pack/bin" "$share"/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
mv "$scratch/symgrade" "$pack/bin"
"$pack/bin/symgrade" completions bash >"$share/bash-completion/completions/symgrade"
"$pack/bin/symgrade" completions zsh >"$share/zsh/site-functions/_symgrade"
"$pack/bin/symgrade" completions fish >"$share/fish/vendor_completions.d/symgrade.fish"
"$pack/bin/symgrade" man-pages "$share/man/man1"
cp -R "$root"/{README.md,LICENSE-APACHE,LICENSE-MIT,docs,reports,samples} "$root"/tools/release/* "$pack"
chmod -R u+w,go+rX,go-w "$pack"
tar -C "$scratch" --owner=0 --group=0 --numeric-owner -czf "$scratch/$name.tar.gz" "$name"

# As a user would: unpack it, grade a label into a PDF report, read that PDF again, and qualify the program.
mkdir "$scratch/trial"
tar -C "$scratch/trial" -xzf "$scratch/$name.tar.gz"
(
    cd "$scratch/trial/$name"
    bin/symgrade grade samples/good-ean-13-cc-a.png --pdf report.pdf >/dev/null
    # Status 1 says that it was read, and holds no label that passes.
    bin/symgrade grade report.pdf >/dev/null || [ $? -eq 1 ]
    bin/symgrade qualify --output protocol.pdf >&2
    test -s share/man/man1/symgrade-grade.1
)

mkdir -p "$output"
mv "$scratch/$name.tar.gz" "$output"
echo "$output/$name.tar.gz"
