# ./run fuzz [SECONDS [TARGET...]]: runs the Jazzer targets side by side. Findings and logs go to fuzz/target/runs.

fuzz() {
  local seconds=${1:-600}
  local targets=("${@:2}") runs=fuzz/target/runs target file status=0
  local -A pids
  [[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "Usage: ./run fuzz [SECONDS [TARGET...]]"
  ((${#targets[@]} > 0)) || targets=($(find fuzz/src -name '*Target.java' -exec basename {} .java \;))
  maven --quiet -Pfuzzer -DskipTests --projects fuzz --also-make package

  for target in "${targets[@]}"; do
    file=$(cd fuzz/src/main/java && find dev -name "$target.java")
    [[ -n $file ]] || fail "There is no fuzz target '$target'."
    file=${file%.java}
    mkdir -p "$runs/$target/corpus"
    "$JAVA" -Xmx512m -XX:+UseSerialGC -cp "fuzz/target/classes:$(<fuzz/target/classpath)" com.code_intelligence.jazzer.Jazzer \
      --target_class="${file//\//.}" --instrumentation_includes='dev.patchbay.**' --reproducer_path="$runs/$target" \
      -dict=fuzz/words.dict -max_total_time="$seconds" -artifact_prefix="$runs/$target/" "$runs/$target/corpus" \
      >"$runs/$target/log" 2>&1 &
    pids[$target]=$!
  done

  for target in "${targets[@]}"; do
    # A fault that the server logs and survives is a finding too.
    if wait "${pids[$target]}" && ! grep -q '] ERROR dev\.patchbay' "$runs/$target/log"; then
      echo "$target: no finding. $(grep '^Done' "$runs/$target/log")"
    else
      echo "$target: a finding. See $runs/$target/log"
      status=1
    fi
  done
  return $status
}
