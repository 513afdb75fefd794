name: performance

# `pull_request`, and never `pull_request_target`: a fork's code then runs with no secrets and a read-only token.
on: pull_request

permissions:
  contents: read

concurrency:
  group: performance-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          # GitHub checks out the pull request merged into its base, so the first parent is the base.
          fetch-depth: 2
          persist-credentials: false
      - uses: ./
        with:
          project: benchmarks
          studies: portfolio
          arguments: --rounds 2
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: performance
          path: artifacts/runs/check
