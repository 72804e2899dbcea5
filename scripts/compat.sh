# ./run compat COMMIT: compares the libraries' public API with that commit's, by japicmp.

compat() {
  [[ $# == 1 ]] && git cat-file -e "$1^{commit}" 2>/dev/null || fail "Usage: ./run compat COMMIT"
  local earlier=$PWD/target/earlier jar libraries
  rm -rf "$earlier"
  mkdir -p "$earlier/source" "$earlier/jars"
  git archive "$1" | tar --extract --directory "$earlier/source"
  (cd "$earlier/source" && maven --quiet -DskipTests package)
  for jar in "$earlier"/source/*/target/patchbay-*.jar; do
    [[ $jar == *-tests.jar ]] || cp "$jar" "$earlier/jars/$(basename "${jar%%-[0-9]*.[0-9]*.[0-9]*.jar}").jar"
  done
  libraries=$(ls -d ./*/src/main/manifest.mf | cut -d/ -f2 | paste -sd,)
  maven --quiet -DskipTests -Dearlier.jars="$earlier/jars" --projects "$libraries" package \
    com.github.siom79.japicmp:japicmp-maven-plugin:cmp
  echo "The public API is compatible with $1. Each library's target/japicmp lists what was added."
}
