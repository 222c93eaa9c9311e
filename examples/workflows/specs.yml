# For the repository of the specs: lint every change, show a pull request's tests on every SDK, and publish the
# dashboard from main.
# Replace OWNER/uts@REF with the repository and the tag or commit that you take this action from.
name: Specs
on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          submodules: true
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      # Write the baseline once, with: uts lint uts --baseline lint-baseline.json --update-baseline
      - uses: OWNER/uts@REF
        with:
          command: lint
          sources: uts
          lint-baseline: lint-baseline.json

  changed:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      # This checks out the pull request's merge commit, whose first parent is the base branch.
      - uses: actions/checkout@v7
        with:
          submodules: true
          fetch-depth: 2
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - uses: actions/setup-python@v7
        with:
          python-version: '3.11'
      - uses: actions/setup-go@v7
        with:
          go-version: '1.26'
          cache: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: '17'
      # An SDK's failure belongs in the summary. It is no reason to block a change to the specs.
      - uses: OWNER/uts@REF
        with:
          sources: uts
          changed: HEAD^1
          adapter: |
            ably-js
            ably-js-browser
            ably-js-modular
            ably-js-react-native
            ably-python
            ably-go
            ably-java
          retry: 1
          fail-job: false

  run:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        adapter: [ably-js, ably-js-browser, ably-js-modular, ably-js-react-native, ably-python, ably-go, ably-java]
    steps:
      - uses: actions/checkout@v7
        with:
          submodules: true
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - uses: actions/setup-python@v7
        if: matrix.adapter == 'ably-python'
        with:
          python-version: '3.11'
      - uses: actions/setup-go@v7
        if: matrix.adapter == 'ably-go'
        with:
          go-version: '1.26'
          cache: false
      - uses: actions/setup-java@v5
        if: matrix.adapter == 'ably-java'
        with:
          distribution: temurin
          java-version: '17'
      - uses: OWNER/uts@REF
        with:
          sources: uts
          adapter: ${{ matrix.adapter }}
          retry: 1
          fail-job: false
      - uses: actions/upload-artifact@v7
        with:
          name: results-${{ matrix.adapter }}
          path: uts-results/results.json

  dashboard:
    needs: run
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - uses: actions/download-artifact@v8
        with:
          pattern: results-*
          path: results
      - uses: OWNER/uts@REF
        with:
          command: report
          results: results
          out: site
          fail-job: false
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site

  publish:
    needs: dashboard
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v5
        id: pages
