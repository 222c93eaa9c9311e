# For an SDK's repository: run the specs on every pull request, against the checked-in deviations.
# Replace OWNER/uts@REF with the repository and the tag or commit that you take this action from.
name: UTS
on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  uts:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      # Pin `ref`, so that a change to the specs never fails an unrelated pull request.
      - uses: actions/checkout@v7
        with:
          repository: ably/specification
          ref: main
          path: specification
          submodules: true
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - name: Build the SDK
        run: npm ci && npm run build

      - uses: OWNER/uts@REF
        id: uts
        with:
          sources: specification/uts
          adapter: ably-js
          sdk: .
          deviations: uts-deviations.md

      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() && steps.uts.outputs.out }}
        with:
          name: uts-results
          path: ${{ steps.uts.outputs.out }}
