# How ./run builds and starts things. Progress goes to stderr, so that stdout is the started program's alone.

JAVA=${JAVA_HOME:+$JAVA_HOME/bin/}java
STAMPS=target/stamps

fail() {
  echo "$*" >&2
  exit 1
}

need() {
  command -v "$1" >/dev/null || fail "$2 is needed and was not found. On Debian or Ubuntu: sudo apt-get install $3"
}

# Node and Java each raise their own limit on open files to the hard one.
need_open_files() {
  [[ $(ulimit -Hn) == unlimited ]] || (($(ulimit -Hn) > $1)) || fail "$2 needs 'ulimit -Hn' above $1."
}

java_version() {
  "$1" -XshowSettings:properties -version 2>&1 | sed -n 's/.*java\.specification\.version = \([0-9]*\).*/\1/p'
}

maven() {
  need "$JAVA" "A JDK, 17 or later," default-jdk
  need mvn Maven maven
  (($(java_version "$JAVA") >= 17)) || fail "Java 17 or later is needed. Point JAVA_HOME to one."
  mvn --batch-mode --no-transfer-progress "$@"
}

# is_fresh STAMP FIND-ARGUMENTS...: whether nothing that find selects has changed since the stamp was made.
is_fresh() {
  local stamp=$STAMPS/$1
  shift
  [[ -e $stamp && -z $(find . \( -name node_modules -o -name target -o -name dist -o -name '.?*' \) -prune \
    -o \( "$@" \) -newer "$stamp" -print -quit) ]]
}

# stamped STAMP COMMAND...: runs the command, and dates the stamp at its start.
stamped() {
  local stamp=$STAMPS/$1
  shift
  mkdir -p "$STAMPS"
  rm -f "$stamp"
  touch "$stamp.$$"
  "$@" >&2
  mv "$stamp.$$" "$stamp"
}

modules() {
  sed -n 's|.*<module>\(.*\)</module>.*|\1|p' pom.xml
}

# The stamp java stands for all modules.
is_built() {
  local sources=(-name pom.xml -o -path '*/src/main/*')
  [[ -d $1/target/classes ]] && { is_fresh java "${sources[@]}" || is_fresh "java-${1//\//-}" "${sources[@]}"; }
}

# build_java MODULE...: builds these, and the modules that they depend on.
build_java() {
  local module stale=()
  for module; do
    is_built "$module" || stale+=("$module")
  done
  ((${#stale[@]} > 0)) || return 0
  echo "Building the Java code..." >&2
  stamped "building-$$" maven --quiet -DskipTests --projects "$(IFS=, && echo "${stale[*]}")" --also-make package
  for module in "${stale[@]}"; do
    touch -r "$STAMPS/building-$$" "$STAMPS/java-${module//\//-}"
  done
  rm "$STAMPS/building-$$"
}

install_npm_packages() {
  need npm "Node.js 20 or later, with npm," "nodejs npm"
  [[ $(node --version) =~ ^v(20\.(19|[2-9][0-9])|22\.(1[3-9]|[2-9][0-9])|2[3-9]|[3-9][0-9])\. ]] ||
    fail "Node.js 20.19 or later, or 22.13 or later, is needed."
  if [[ ! -d node_modules ]] || ! is_fresh npm -name package-lock.json; then
    echo "Installing npm packages..." >&2
    stamped npm npm ci --no-audit --no-fund --loglevel=error
  fi
}

build_web() {
  if [[ ! -d examples/demo/web/dist || ! -d vue/dist ]] ||
    ! is_fresh web -type f \( -path './examples/demo/web/*' -o -path './vue/*' \); then
    install_npm_packages
    echo "Building the page..." >&2
    stamped web npm run --silent build
  fi
}

# start MODULE MAIN-CLASS ARGUMENTS...: becomes the program, so that this process's id is the program's.
start() {
  local module=$1
  shift
  exec "$JAVA" --enable-native-access=ALL-UNNAMED -cp "$module/target/classes:$(<"$module/target/classpath")" "$@"
}
