# ./run compat [COMMIT]: compares the libraries' public API with that commit's, or with each release's, by japicmp.

# Outside target, so that it outlasts mvn clean.
COMPAT_CACHE=.cache/compat
JAPICMP_CLASSPATH=target/compat/classpath

# What applications implement. A new abstract method breaks them, although it is binary compatible.
IMPLEMENTED='dev.patchbay.User @java.lang.FunctionalInterface'

compat() {
  (($# <= 1)) || fail "Usage: ./run compat [COMMIT]"
  (($# == 0)) || need_commit "$1"
  build_java $(libraries)
  if (($# == 0)); then
    compare_with_releases
  else
    compare_with "$1"
  fi
}

# Only reads the present jars, so tests may be running on them.
compare_with_releases() {
  local releases release
  releases=$(sed 's/#.*//' RELEASES)
  [[ $releases =~ [^[:space:]] ]] || fail "RELEASES names no commit."
  for release in $releases; do
    need_commit "$release"
    compare_with "$release"
  done
}

compare_with() {
  local earlier report implemented
  earlier=$COMPAT_CACHE/$(git rev-parse "$1^{commit}")
  report=target/compat/${earlier##*/}.txt
  [[ -d $earlier ]] || build_earlier "$1" "$earlier"
  [[ $JAPICMP_CLASSPATH -nt scripts/japicmp.xml ]] || maven --quiet --file scripts/japicmp.xml \
    dependency:build-classpath -Dmdep.outputFile="$PWD/$JAPICMP_CLASSPATH" -Dmdep.regenerateFile

  japicmp "$earlier" --only-modified --error-on-binary-incompatibility >"$report" ||
    fail "The public API is not compatible with $1. In $report, a ! marks each cause."
  # One at a time, because japicmp given a name and an annotation includes neither.
  for implemented in $IMPLEMENTED; do
    japicmp "$earlier" --include "$implemented" --error-on-source-incompatibility >/dev/null ||
      fail "An interface that applications implement is not compatible with $1. See $report."
  done
  echo "The public API is compatible with $1. $report lists what was added."
}

# japicmp FOLDER FLAGS...: compares the jars in the folder with the present ones.
japicmp() {
  "$JAVA" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp "$(<"$JAPICMP_CLASSPATH")" japicmp.JApiCmp \
    --old "$(ls "$1"/*.jar | paste -sd';' -)" --new "$(library_jars | paste -sd';' -)" \
    --exclude '*.internal.*' --ignore-missing-classes "${@:2}"
}

# build_earlier COMMIT FOLDER: the folder appears only when it has all of that commit's libraries.
build_earlier() (
  local folder=$PWD/$2 source
  source=$(mktemp -d)
  trap "rm -rf '$source' '$folder.$$'" EXIT
  echo "Building the libraries of $1..." >&2
  git archive "$1" | tar --extract --directory "$source"
  cd "$source"
  # Not package, which would compile the tests too.
  maven --quiet --projects "$(libraries | paste -sd, -)" --also-make compile jar:jar
  mkdir -p "$folder.$$"
  cp $(library_jars) "$folder.$$"
  mv "$folder.$$" "$folder"
)

need_commit() {
  # A shallow clone lacks the releases, and the place that it came from has them.
  git cat-file -e "$1^{commit}" 2>/dev/null || git fetch --quiet --unshallow 2>/dev/null || true
  git cat-file -e "$1^{commit}" 2>/dev/null ||
    fail "This clone has no commit '$1'. The check needs the whole history."
}

libraries() {
  ls ./*/src/main/manifest.mf | cut -d/ -f2
}

library_jars() {
  local version library
  version=$(sed -n 's|^  <version>\(.*\)</version>|\1|p' pom.xml)
  for library in $(libraries); do
    ls "$library"/target/patchbay-*-"$version".jar
  done
}
