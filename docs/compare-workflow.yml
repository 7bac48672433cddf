# Says whether a pull request makes your LP solver wrong or slower.
# Copy it to .github/workflows/, and set the three values under `env`.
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

env:
  # Where to get lpbench, and which commit of it.
  LPBENCH_GIT: https://example.org/lpbench.git
  LPBENCH_REV: full-commit-id
  # Your solver's definition, with `build` and `{checkout}`.
  DEFINITION: ./mine.toml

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

      # Install here whatever your solver's build needs.

      - uses: actions/cache/restore@v6
        id: cache
        with:
          path: |
            ~/lpbench
            ~/.cache/lpbench
          key: lpbench-${{ runner.os }}-${{ env.LPBENCH_REV }}

      - name: Install lpbench and fetch NETLIB
        if: ${{ steps.cache.outputs.cache-hit != 'true' }}
        run: |
          cargo install --locked --root ~/lpbench --git "$LPBENCH_GIT" --rev "$LPBENCH_REV" lpbench
          ~/lpbench/bin/lpbench fetch netlib

      - uses: actions/cache/save@v6
        if: ${{ steps.cache.outputs.cache-hit != 'true' }}
        with:
          path: |
            ~/lpbench
            ~/.cache/lpbench
          key: ${{ steps.cache.outputs.cache-primary-key }}

      - name: Compare the commit with its first parent
        run: ~/lpbench/bin/lpbench compare --repo . --solvers "$DEFINITION" HEAD^1 HEAD --out "$RUNNER_TEMP/comparison"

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
