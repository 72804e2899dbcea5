# ./run check-install: installs the last commit as a new user would, then builds and tries examples/newcomer with it.

check_install() {
  local work
  work=$(mktemp -d)
  trap "kill \$(jobs -p) 2>/dev/null || true; wait; rm -rf '$work'" EXIT

  git clone --quiet "file://$PWD" "$work/patchbay"
  cd "$work/patchbay"
  echo "Installing..."
  maven --quiet install -DskipTests
  check_jars
  install_npm_packages
  npm pack --silent --workspace vue --pack-destination "$work" >/dev/null
  cp -r examples/newcomer "$work/mine"

  echo "Building the README's server..."
  cd "$work/mine/server"
  mkdir -p src/main/java
  # Any free port, in place of the README's.
  sed -n '/^```java$/,/^```$/{/^```/!p}' "$work/patchbay/README.md" | sed 's/port(8080)/port(0)/; s/Patchbay\.create/var server = &/
    s/\.start();/& System.out.println("port " + server.port());/' >src/main/java/Chat.java
  maven --quiet compile dependency:build-classpath -Dmdep.outputFile=classpath
  if tr : '\n' <classpath | grep -E '/(spring|lettuce|jedis|logback|log4j|slf4j-(simple|jdk14))[^/]*\.jar$'; then
    fail "patchbay-server must not bring these."
  fi
  "$JAVA" -cp "target/classes:$(<classpath)" Chat >log 2>&1 &

  echo "Building the Vue app, and the Spring Boot app that serves it..."
  cd "$work/mine/vue"
  npm install --no-audit --no-fund --loglevel=error "$work"/patchbay-vue-*.tgz
  npx vite build --logLevel warn --outDir ../spring/src/main/resources/static --emptyOutDir
  cd "$work/mine/spring"
  maven --quiet package
  "$JAVA" -jar target/greeter-1.jar --server.address=127.0.0.1 --server.port=0 >log 2>&1 &

  local chat spring
  chat=$(port_in "$work/mine/server/log" '^port')
  spring=$(port_in "$work/mine/spring/log" 'started on port')
  node "$work/patchbay/interop/newcomer/talk.js" "http://127.0.0.1:$chat" "http://127.0.0.1:$spring"
}

# Each installed library has its sources, its Javadoc and a module name.
check_jars() {
  local jar
  for jar in {wire,server,redis,client,types,testkit,spring}/target/*-sources.jar; do
    jar=${jar%-sources.jar}
    [[ -f $jar-sources.jar && -f $jar-javadoc.jar ]] || fail "$jar lacks its sources or its Javadoc."
    "$JAVA" --module-path "$jar.jar" --list-modules | grep '^dev\.patchbay' >/dev/null || fail "$jar has no module name."
  done
}

# port_in LOG WORDS: waits for the number that follows the words.
port_in() {
  for _ in {1..120}; do
    grep -Eo "$2 [0-9]+" "$1" | grep -Eo '[0-9]+$' && return
    sleep 0.5
  done
  fail "A server did not start. It printed: $(<"$1")"
}
