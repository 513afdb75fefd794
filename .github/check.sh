#!/usr/bin/env bash
# The step of action.yml: builds the tool from the action's own source, and runs `check` in the calling repository.
set -euo pipefail
[ -n "$STUDIES" ] || { echo "Give the action 'studies': a study file, or a study of 'project'." >&2; exit 2; }

# From the action's folder, so that its global.json chooses the SDK and not the caller's.
build=$RUNNER_TEMP/schemabench
(cd "$GITHUB_ACTION_PATH" && dotnet build benchmarks -c Release --artifacts-path "$build" --verbosity quiet -nodeReuse:false)

# A line that isn't a file's name is split at its spaces. A glob is left for the tool.
set -f
studies=()
while IFS= read -r line; do
  if [ -f "$line" ]; then studies+=("$line"); else studies+=($line); fi
done <<<"$STUDIES"

dotnet "$build/bin/SchemaBench.Benchmarks/release/SchemaBench.Benchmarks.dll" check "${studies[@]}" --base "$BASE" \
  ${PROJECT:+--project "$PROJECT"} $ARGUMENTS --format markdown --out "$OUT" | tee -a "$GITHUB_STEP_SUMMARY"
