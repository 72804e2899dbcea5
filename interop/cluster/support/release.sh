#!/usr/bin/env bash
# release.sh COMMIT FLAGS...: becomes that commit's reference app. Its libraries are those that ./run compat builds.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../../.."
source scripts/build.sh
source scripts/compat.sh

need_commit "$1"
earlier=$COMPAT_CACHE/$(git rev-parse "$1^{commit}")
[[ -d $earlier ]] || build_earlier "$1" "$earlier"
build_java examples/reference
others=$(tr : '\n' <examples/reference/target/classpath | grep -v '/patchbay-[^/]*$' | paste -sd: -)
classpath=$(ls "$earlier"/*.jar | grep -E '/patchbay-(wire|server|redis)-' | paste -sd: -):$others

if [[ ! -d $earlier/reference ]]; then
  source=$(mktemp -d)
  git archive "$1" examples/reference/src/main | tar --extract --strip-components 4 --directory "$source"
  mkdir -p "$source/resources"
  "${JAVA}c" -proc:none -parameters -cp "$classpath" -d "$source/resources" $(find "$source/java" -name '*.java')
  mv "$source/resources" "$earlier/reference"
  rm -r "$source"
fi
exec "$JAVA" --enable-native-access=ALL-UNNAMED -cp "$earlier/reference:$classpath" \
  dev.patchbay.reference.ReferenceApp "${@:2}"
