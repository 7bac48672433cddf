# Says whether a pull request makes a solver wrong or slower; see docs/comparing.md.
name: Compare

# A cache that a pull request saves serves no other branch, so pushes to main save one too.
on:
  pull_request:
  push:
    branches: [main]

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
      # A pull request is checked out merged into its base, so the first parent is that base.
      - uses: actions/checkout@v7
        with:
          fetch-depth: 2
          persist-credentials: false

      - uses: actions/cache/restore@v6
        id: cache
        with:
          path: |
            ~/.cargo/registry
            benchdata/cache
            target/release
          key: compare-${{ runner.os }}-${{ hashFiles('Cargo.lock', 'benchdata/suites/*') }}
          restore-keys: compare-${{ runner.os }}-

      - name: Compare the commit with its first parent
        run: cargo xtask compare HEAD^1 HEAD --out "$RUNNER_TEMP/comparison"

      # A regression fails the job, and must not cost the cache.
      - uses: actions/cache/save@v6
        if: ${{ !cancelled() && steps.cache.outputs.cache-hit != 'true' }}
        with:
          path: |
            ~/.cargo/registry
            benchdata/cache
            target/release
          key: ${{ steps.cache.outputs.cache-primary-key }}

      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: |
          summary="$RUNNER_TEMP/comparison/summary.md"
          if [ -f "$summary" ]; then cat "$summary"; else echo "There is no verdict: see the log."; fi >> "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: comparison
          path: ${{ runner.temp }}/comparison
          if-no-files-found: ignore
