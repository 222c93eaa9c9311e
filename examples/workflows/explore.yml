# For an SDK's repository: take new random walks every night, and fail only for a finding that is not yet on file.
# Replace OWNER/uts@REF with the repository and the tag or commit that you take this action from.
name: UTS explore
on:
  schedule:
    - cron: '17 3 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  explore:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - name: Build the SDK
        run: npm ci && npm run build

      - uses: OWNER/uts@REF
        id: uts
        with:
          command: explore
          adapter: ably-js
          sdk: .
          walks: 20000
          seed: ${{ github.run_number }}
          deviations: uts-explore-deviations.md

      # found/ holds a test for each finding, which `uts run` replays.
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() && steps.uts.outputs.out }}
        with:
          name: uts-explore
          path: ${{ steps.uts.outputs.out }}
