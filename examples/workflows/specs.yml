# For the repository of the specs: lint every change, run three SDKs, and publish the dashboard from main.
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
      - uses: OWNER/uts@REF
        with:
          command: lint
          sources: uts

  run:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        adapter: [ably-js, ably-python, ably-go]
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
      # An SDK's failure belongs on the dashboard. It is no reason to block a change to the specs.
      - uses: OWNER/uts@REF
        with:
          sources: uts
          adapter: ${{ matrix.adapter }}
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
    if: github.ref == 'refs/heads/main'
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
