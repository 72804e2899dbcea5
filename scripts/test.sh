# What ./run test does. A step that cannot run fails: none is skipped.

# install_tool PROGRAM DEBIAN-PACKAGE: takes the program from PATH, else installs it, else says how to.
install_tool() {
  command -v "$1" >/dev/null && return
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo --non-interactive "${as_root[@]}")
  if command -v apt-get >/dev/null && "${as_root[@]}" true 2>/dev/null; then
    echo "Installing $2..."
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" apt-get install -qq --yes --no-install-recommends "$2" >/dev/null || true
  fi
  need "$1" "$1" "$2"
}

install_chromium() {
  [[ -n ${CHROMIUM:-} ]] || install_tool chromium chromium
}

install_nginx() {
  PATH=$PATH:/usr/sbin install_tool nginx nginx-light
}

install_redis() {
  install_tool redis-server redis-server
}

# The home of the newest installed JDK, if that is newer than the one in use.
newer_jdk() {
  local best best_home="" home version
  best=$(java_version "$JAVA")
  for home in /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home "$HOME"/.sdkman/candidates/java/*; do
    [[ -x $home/bin/java ]] || continue
    version=$(java_version "$home/bin/java")
    if ((version > best)); then
      best=$version
      best_home=$home
    fi
  done
  echo "$best_home"
}

step() {
  printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}

# side_by_side FIRST SECOND: runs both, shows the second's output after the first's, and fails if either does.
side_by_side() {
  local log status
  log=$(mktemp)
  # A pipeline that carries nothing, because background jobs would ignore Ctrl-C. An || after it would switch -e off in both.
  set +e
  { (set -e && "$1") >&3 | (set -e && "$2") >"$log" 2>&1; } 3>&1
  status=$?
  set -e
  cat "$log"
  rm "$log"
  ((status == 0)) || fail "A step above failed: one of $1 and $2."
}

check_java() {
  step "Java: format, Error Prone, NullAway, tests"
  stamped java maven -Pchecks package
}

check_scripts() {
  step "Scripts: ESLint, Prettier, types"
  install_npm_packages
  # The demo is checked against the built client.
  build_web
  npm run --silent lint
  npm run --silent typecheck
}

test_clients() {
  step "Real clients and a real browser"
  npm test
}

check_compat() {
  step "Java: the public API against the releases"
  compare_with_releases
}

test_newer_jdk() {
  local jdk
  jdk=$(newer_jdk)
  if [[ -n $jdk ]]; then
    step "Java: the server's tests on JDK $(java_version "$jdk/bin/java")"
    maven --projects server --also-make test -Djvm="$jdk/bin/java"
  else
    step "Java: no newer JDK is installed, so the server's tests ran on one JDK only"
  fi
}

# With epoll a plain WebSocket leaves its Netty channel, so the other runs do not show how one fares on it.
test_nio() {
  step "Java: the tests of sockets on NIO"
  maven --projects server --also-make test -Dpatchbay.io=nio -Dsurefire.failIfNoSpecifiedTests=false \
    -Dtest=EngineIoTest,LimitsTest,WebSocketEndTest
}

test_interop_on_spring() {
  step "The same clients on Spring Boot's port"
  npm run test:spring --workspace interop
}

test_compat_and_other_platforms() {
  check_compat
  test_newer_jdk
  test_nio
  test_interop_on_spring
}

test_everything() {
  step "Tools"
  install_chromium
  install_nginx
  install_redis
  # From clean, because the linters see only what is compiled.
  maven --quiet clean
  install_npm_packages

  side_by_side check_java check_scripts
  side_by_side test_clients test_compat_and_other_platforms
  step "All passed"
}
