name: UTS
description: Run Ably's Universal Test Specifications against an SDK, merge the results, or lint the specs.
branding:
  icon: check-square
  color: green

inputs:
  command:
    description: run, explore (take random walks), report (merge results files) or lint.
    default: run
  sources:
    description: For run and lint. Spec files, folders or git URLs, one a line. The default is the bundled specs.
  adapter:
    description: >-
      ably-js, ably-js-browser, ably-js-modular, ably-js-react-native, ably-python, ably-go, ably-java or a path.
      For run, one a line runs each. The default is ably-js.
  sdk:
    description: The SDK's package folder or checkout, already built. With several adapters, ADAPTER=PATH, one a line.
  tier:
    description: Any of unit, integration and proxy, separated by spaces. The default is all.
  grep:
    description: Run only the tests whose Test ID matches one of these regular expressions, one a line.
  point:
    description: Run only the tests of these clauses and their sub-clauses, separated by spaces.
  changed:
    description: >-
      A git ref. run takes only the spec files that differ from it. For run and report, the summary shows each new or
      changed test on every SDK.
  retry:
    description: How many more times to try a failure of the integration or proxy tier.
  lint-baseline:
    description: For lint. The file of known findings. Only new ones are reported.
  deviations:
    description: The file of known failures. With several adapters, ADAPTER=FILE, one a line.
  errata:
    description: false runs the specs exactly as written.
  errata-dir:
    description: For run and lint. Folders of errata to apply as well as the bundled ones, one on each line.
  strict:
    description: true also fails the job for spec-error and unsupported.
  verbose:
    description: true also logs what is no news, and every failure in full.
  shard:
    description: I/N runs the Ith of N parts.
  walks:
    description: For explore. How many walks to take.
  seed:
    description: Governs every random source.
  jobs:
    description: The number of worker processes.
  timeout:
    description: The real-time limit for one test, in milliseconds.
  endpoint:
    description: A real service for the integration and proxy tiers, in place of the local sandbox.
  results:
    description: For report. Results files, audits, or folders that hold them, one a line.
  features:
    description: For report and lint. The features specs, one a line. The default is those beside the specs that ran.
  compare-with:
    description: The results of an earlier run. The summary lists the changes, and a regression fails the job.
  out:
    description: Where results.json and the reports go.
    default: uts-results
  fail-job:
    description: false lets the step succeed whatever the verdicts. Bad input still fails it.
    default: 'true'
  working-directory:
    description: The folder that the other paths are relative to.
    default: .

outputs:
  total:
    description: The number of tests.
    value: ${{ steps.uts.outputs.total }}
  pass:
    description: The number of tests whose status is pass.
    value: ${{ steps.uts.outputs.pass }}
  fail:
    description: The number of tests whose status is fail.
    value: ${{ steps.uts.outputs.fail }}
  deviation:
    description: The number of tests whose status is deviation.
    value: ${{ steps.uts.outputs.deviation }}
  fixed:
    description: The number of tests whose status is fixed.
    value: ${{ steps.uts.outputs.fixed }}
  spec-error:
    description: The number of tests whose status is spec-error.
    value: ${{ steps.uts.outputs.spec-error }}
  unsupported:
    description: The number of tests whose status is unsupported.
    value: ${{ steps.uts.outputs.unsupported }}
  error:
    description: The number of tests whose status is error.
    value: ${{ steps.uts.outputs.error }}
  flaky:
    description: The number of tests that passed only on a retry.
    value: ${{ steps.uts.outputs.flaky }}
  complete:
    description: false when a run was interrupted or some of its shards are absent.
    value: ${{ steps.uts.outputs.complete }}
  regressions:
    description: With compare-with, the number of regressions.
    value: ${{ steps.uts.outputs.regressions }}
  fixes:
    description: With compare-with, the number of fixes.
    value: ${{ steps.uts.outputs.fixes }}
  lint-errors:
    description: For lint, the number of errors.
    value: ${{ steps.uts.outputs.lint-errors }}
  lint-warnings:
    description: For lint, the number of other findings.
    value: ${{ steps.uts.outputs.lint-warnings }}
  out:
    description: The absolute path of the folder of reports, ready to upload.
    value: ${{ steps.uts.outputs.out }}
  exit-code:
    description: 0, 1 or 2 as for the command line, whatever fail-job says.
    value: ${{ steps.uts.outputs.exit-code }}

runs:
  using: composite
  steps:
    - name: Install uts
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        if [ ! -f dist/runner/entry/action/main.js ]; then
          npm ci --include=dev --ignore-scripts --no-audit --no-fund
          npm run build
        fi

    # Inputs go by the environment only. No expression may stand in a script, where a shell would read its value.
    - name: Run uts
      id: uts
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: exec node "$GITHUB_ACTION_PATH/dist/runner/entry/action/main.js"
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_SOURCES: ${{ inputs.sources }}
        INPUT_ADAPTER: ${{ inputs.adapter }}
        INPUT_SDK: ${{ inputs.sdk }}
        INPUT_TIER: ${{ inputs.tier }}
        INPUT_GREP: ${{ inputs.grep }}
        INPUT_POINT: ${{ inputs.point }}
        INPUT_CHANGED: ${{ inputs.changed }}
        INPUT_RETRY: ${{ inputs.retry }}
        INPUT_LINT_BASELINE: ${{ inputs.lint-baseline }}
        INPUT_DEVIATIONS: ${{ inputs.deviations }}
        INPUT_ERRATA: ${{ inputs.errata }}
        INPUT_ERRATA_DIR: ${{ inputs.errata-dir }}
        INPUT_STRICT: ${{ inputs.strict }}
        INPUT_VERBOSE: ${{ inputs.verbose }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_WALKS: ${{ inputs.walks }}
        INPUT_SEED: ${{ inputs.seed }}
        INPUT_JOBS: ${{ inputs.jobs }}
        INPUT_TIMEOUT: ${{ inputs.timeout }}
        INPUT_ENDPOINT: ${{ inputs.endpoint }}
        INPUT_RESULTS: ${{ inputs.results }}
        INPUT_FEATURES: ${{ inputs.features }}
        INPUT_COMPARE_WITH: ${{ inputs.compare-with }}
        INPUT_OUT: ${{ inputs.out }}
        INPUT_FAIL_JOB: ${{ inputs.fail-job }}
