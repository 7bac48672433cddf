# Says whether a pull request makes a solver wrong or slower; see docs/comparing.md.
name: Compare

on: pull_request

permissions:
  contents: read

concurrency:
  group: compare-${{ github.ref }}
  cancel-in-progress: true

jobs:
  compare:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      # This checks out the pull request merged into its base, so the first parent is that base.
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
          persist-credentials: false

      - uses: actions/cache@v4
        with:
          path: |
            ~/.cargo/registry
            benchdata/cache
            target/release
          key: compare-${{ runner.os }}-${{ hashFiles('Cargo.lock', 'benchdata/suites/*') }}
          restore-keys: compare-${{ runner.os }}-

      - name: Compare the merge with its base
        run: cargo xtask compare HEAD^1 HEAD --out "$RUNNER_TEMP/comparison"

      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: |
          summary="$RUNNER_TEMP/comparison/summary.md"
          if [ -f "$summary" ]; then cat "$summary"; else echo "There is no verdict: see the log."; fi >> "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: comparison
          path: ${{ runner.temp }}/comparison
          if-no-files-found: ignore
