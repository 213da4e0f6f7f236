#!/usr/bin/env bash
# Runs the tests in one of three tiers:
#   tests/run.sh quick   the tests that are fast and need no outside tool
#   tests/run.sh         installs missing tools, checks the format, and adds the slow tests, with a sample of each sweep
#   tests/run.sh all     the same with whole sweeps
# Other arguments go to `dotnet test`, as in: tests/run.sh --filter Ladder
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en

tier=default
case "${1:-}" in quick | all) tier=$1 && shift ;; esac
[ "$tier" = all ] && export FILTERGEN_SWEEPS=all

filter=
options=()
while [ $# -gt 0 ]; do
    case "$1" in
    --filter) filter=${2:?--filter needs an expression} && shift ;;
    --filter[=:]*) filter=${1#--filter?} ;;
    *) options+=("$1") ;;
    esac
    shift
done

if [ "$tier" != quick ]; then
    tests/install-tools.sh
    dotnet tool restore
    dotnet csharpier check .
fi
dotnet build --disable-build-servers

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The host itself, since a version manager's wrapper would need more of PATH than the quick tests get.
dotnet=$(dotnet --list-sdks | sed -E 's/.*\[(.*).sdk\].*/\1/' | tail -n 1)/dotnet
status=0

# Takes a condition on the tests, and then any variables to set for them.
run_tests() {
    local condition=$1
    shift
    env "$@" "$dotnet" test --no-build --filter "$condition${filter:+&($filter)}" ${options[@]+"${options[@]}"} |
        tee -a "$scratch/log" || status=$?
}

# The quick tests can find no outside tool, so one that needs a tool fails until it is marked [Slow].
mkdir "$scratch/bin"
ln -s "$dotnet" "$scratch/bin/dotnet"
run_tests "Speed!=Slow" PATH="$scratch/bin" FILTERGEN_PYTHON="$scratch/bin/python"
[ "$tier" = quick ] || run_tests "Speed=Slow"

sed -nE 's/.*Failed: +([0-9]+), Passed: +([0-9]+),.*/\2 \1/p' "$scratch/log" |
    awk '{ passed += $1; failed += $2 } END { printf "%d passed, %d failed\n", passed, failed; exit passed == 0 }'
exit $status
