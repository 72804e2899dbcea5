# What ./run bench does. The servers get the first CPU, and the load the last.

install_peers() {
  need npm "Node.js 20 or later, with npm," "nodejs npm"
  if [[ ! -d bench/peers/node_modules ]] || ! is_fresh peers -path ./bench/peers/package.json; then
    echo "Installing the peers..." >&2
    stamped peers npm install --prefix bench/peers --ignore-scripts --no-package-lock --no-audit --no-fund --loglevel=error
  fi
}

bench() {
  [[ $(uname) == Linux ]] || fail "The benchmark needs Linux, to pin processes to CPUs and to read their memory."
  (($(nproc) >= 2)) || fail "The benchmark needs two CPUs: one for the server, and one for the load."
  need_open_files 11000 "The benchmark"
  need taskset taskset util-linux
  need redis-server redis-server redis-server
  need openssl openssl openssl
  # With no suite named, all of them run.
  local words=" ${*,,} "
  if [[ $words =~ \ (peers|idle|cluster)\  || ! $words =~ \ (dialects|costs|scaling|storm|--help)\  ]]; then
    install_peers
    build_java bench bench/peers/netty-socketio examples/reference
  else
    build_java bench examples/reference
  fi
  # A large young generation, so that the load's own collections are rare in a latency sample.
  exec taskset --cpu-list $(($(nproc) - 1)) "$JAVA" -Xms1g -Xmn768m -XX:+AlwaysPreTouch --enable-native-access=ALL-UNNAMED \
    -Dio.netty.leakDetection.level=disabled -cp "bench/target/classes:$(<bench/target/classpath)" dev.patchbay.bench.Bench "$@"
}
