# Four shards run side by side. The merge job gives the verdict, and fails if a shard is missing or was cut short.
# Replace OWNER/uts@REF with the repository and the tag or commit that you take this action from.
name: UTS, sharded
on:
  pull_request:

permissions:
  contents: read

env:
  # Pin a commit: shards that ran different revisions of the specs fail the merge job.
  SPEC_REF: main

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/checkout@v7
        with:
          repository: ably/specification
          ref: ${{ env.SPEC_REF }}
          path: specification
          submodules: true
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - uses: actions/setup-python@v7
        with:
          python-version: '3.11'

      - uses: OWNER/uts@REF
        with:
          sources: specification/uts
          adapter: ably-python
          sdk: .
          deviations: uts-deviations.md
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
          fail-job: false

      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: uts-shard-${{ matrix.shard }}
          path: uts-results/results.json

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      # At the same path as in the shards, so that the dashboard has the clauses' text.
      - uses: actions/checkout@v7
        with:
          repository: ably/specification
          ref: ${{ env.SPEC_REF }}
          path: specification
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - uses: actions/download-artifact@v8
        with:
          pattern: uts-shard-*
          path: shards

      - uses: OWNER/uts@REF
        with:
          command: report
          results: shards
          out: uts-report

      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: uts-report
          path: uts-report
