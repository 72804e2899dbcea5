# ./run test NAME...: runs only what the names select, and installs and builds only what that needs.

CHECKS="lint lint-java lint-scripts compat nio newer-jdk interop-on-spring"

# It installs Nuxt, so it runs only when it is asked for by its own name.
NUXT_TEST=vue/test/nuxt.test.ts

test_files() {
  local module
  for module in $(modules); do
    [[ ! -d $module/src/test/java ]] || find "$module/src/test/java" -name '*Test.java' | sort
  done
  ls interop/*/*.test.js vue/test/*.test.ts
}

# Sets suite to the Maven module, the interop folder or vue, and stem to the file's path without its ending.
split_test_file() {
  case $1 in
    *.java) suite=${1%%/src/test/*} stem=${1%.java} ;;
    vue/*) suite=vue stem=${1%.test.ts} ;;
    *) suite=${1%/*} stem=${1%.test.js} ;;
  esac
}

# A name is the end of the path of a suite or a file. One that fits several selects them all.
files_named() {
  local name=${1%/} file suite stem
  name=${name#./}
  for file in $(test_files); do
    split_test_file "$file"
    if [[ /$file == */"$name" || /$stem == */"$name" ]]; then
      echo "$file"
    elif [[ $file != "$NUXT_TEST" && (/$suite == */"$name" || $suite == interop/* && $name == interop) ]]; then
      echo "$file"
    fi
  done
}

list_names() {
  local file suite stem last=""
  echo "Checks: $CHECKS"
  printf 'Suites, each with its files (interop is all of its folders):'
  for file in $(test_files); do
    split_test_file "$file"
    [[ $suite == "$last" ]] || printf '\n  %s:' "$suite"
    printf ' %s' "${stem##*/}"
    last=$suite
  done
  printf '\nOne method of a Java test: RoomsTest#name, where the name may hold a *\n'
}

# The test methods of a class, with those that it inherits from a contract.
list_methods() {
  local parent
  awk '/^    @/ && !/@(Before|After|Override|Provide|AutoClose|Register|TempDir|Suppress)/ { marked = 1 }
    marked && match($0, /(void|boolean) [A-Za-z0-9_]+\(/) { split(substr($0, RSTART), words, /[ (]/); print "  " words[2] }
    /^$/ { marked = 0 }' "$1"
  parent=$(sed -n 's/^[a-z ]*class [A-Za-z0-9]* extends \([A-Za-z0-9]*\).*/\1/p' "$1")
  for parent in $(find ./*/src/test -name "$parent.java"); do
    list_methods "$parent"
  done
}

install_for() {
  case $1 in
    interop/admin/* | interop/demo/* | interop/socketio/browser.* | vue/test/packed.* | "$NUXT_TEST") install_chromium ;;
    interop/clients/* | interop/cluster/nginx.*) install_nginx ;;
  esac
  case $1 in
    interop/cluster/transfers.*) ;;
    interop/cluster/* | redis/* | spring/*/RedisTest.java) install_redis ;;
  esac
  case $1 in
    interop/* | vue/* | types/* | client/*/OtherServersTest.java) install_npm_packages ;;
  esac
}

# The tests start their apps with ./run. Building them first keeps Maven away from the jars of a running one.
build_apps_for() {
  local file apps=""
  for file; do
    [[ $file == interop/demo/* ]] || apps+=" examples/reference"
    [[ $file != interop/demo/* && $file != vue/test/packed.* ]] || apps+=" examples/demo"
  done
  build_java $(printf '%s\n' $apps | sort -u)
  [[ $apps != *demo* ]] || build_web
}

# Sets class, method and report for FILE or FILE#METHOD.
split_java_test() {
  local file=${1%#*}
  method=${1#"$file"}
  method=${method#\#}
  class=${file#*/src/test/java/}
  class=${class%.java}
  class=${class//\//.}
  report=${file%%/src/test/*}/target/surefire-reports/TEST-$class.xml
}

test_java() {
  local test class method report filter="" projects pattern
  step "Java tests"
  for test; do
    split_java_test "$test"
    rm -f "$report"
    filter+=,$class${method:+#$method}
  done
  projects=$(printf '%s\n' "${@%%/src/test/*}" | sort -u | paste -sd, -)
  # The modules that these depend on match no test, so Surefire cannot be the one to insist on a match.
  maven --projects "$projects" --also-make package -Dtest="${filter#,}" -Dsurefire.failIfNoSpecifiedTests=false
  for test; do
    split_java_test "$test"
    pattern=${method:-*}
    grep -Eqs "<testcase name=\"${pattern//\*/[^\"]*}[\"([{]" "$report" ||
      fail "${class##*.}${method:+#$method} ran no test. The class has:"$'\n'"$(list_methods "${test%#*}")"
  done
}

run_check() {
  case $1 in
    lint) side_by_side lint_java check_scripts ;;
    lint-java) lint_java ;;
    lint-scripts) check_scripts ;;
    compat)
      build_java $(libraries)
      check_compat
      ;;
    nio) test_nio ;;
    newer-jdk)
      [[ -n $(newer_jdk) ]] || fail "No JDK is installed that is newer than the one in use."
      test_newer_jdk
      ;;
    interop-on-spring)
      install_chromium
      install_nginx
      install_npm_packages
      build_java examples/spring-reference
      test_interop_on_spring
      ;;
  esac
}

lint_java() {
  local module
  step "Java: format, Error Prone, NullAway"
  # The linters see only what is compiled. A clean would also take the other stamps, and the benchmark's figures.
  rm -f "$STAMPS"/java*
  for module in $(modules); do
    rm -rf "$module"/target/{classes,test-classes}
  done
  stamped java maven --quiet -Pchecks -DskipTests package
}

test_named() {
  local name file files method check checks=() java=() interop=() vue=()
  # All names are looked up first, so that a wrong one costs no wait.
  for name; do
    if [[ $name != *' '* && " $CHECKS " == *" $name "* ]]; then
      checks+=("$name")
      continue
    fi
    files=$(files_named "${name%%#*}")
    method=${name#"${name%%#*}"}
    if [[ -z $files || -n $method && ! ($name =~ Test(\.java)?#[A-Za-z0-9_*]+$ && $method != *#*#*) ]]; then
      list_names >&2
      fail "No test has the name '$name'."
    fi
    for file in $files; do
      case $file in
        *.java) java+=("$file$method") ;;
        vue/*) vue+=("$file") ;;
        *) interop+=("$file") ;;
      esac
    done
  done

  for file in "${java[@]%#*}" "${interop[@]}" "${vue[@]}"; do
    install_for "$file"
  done
  for check in "${checks[@]}"; do
    run_check "$check"
  done
  ((${#java[@]} == 0)) || test_java "${java[@]}"
  ((${#interop[@]} + ${#vue[@]} == 0)) || build_apps_for "${interop[@]}" "${vue[@]}"
  if ((${#vue[@]} > 0)); then
    step "The Vue client"
    npm run test:files --workspace vue -- "${vue[@]#vue/}"
  fi
  if ((${#interop[@]} > 0)); then
    step "Real clients"
    npm run test:files --workspace interop -- $(printf '%s\n' "${interop[@]#interop/}" | sort -u)
  fi
  step "Passed: $*"
}
