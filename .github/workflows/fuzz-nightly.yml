# Grows the corpus that the fuzzing of changes starts from, prunes it, and measures it.
#
# ClusterFuzzLite stores a corpus as the artifact cifuzz-corpus-TARGET, whatever the sanitizer.
# A run can upload a name only once, and a second try fails in silence. So each task is a run
# of its own, with one job, and starts from the corpus that the run before it left.
name: Fuzz nightly
on:
  schedule:
    - cron: '17 0 * * *' # address
    - cron: '17 2 * * *' # undefined
    - cron: '17 4 * * *' # memory
    - cron: '17 6 * * *' # prune
    - cron: '17 7 * * *' # coverage
  workflow_dispatch:
    inputs:
      task:
        type: choice
        options: [address, undefined, memory, prune, coverage]
        default: address
permissions: read-all
concurrency: fuzz-corpus # two at once would each replace the other's work
env:
  TASK: >-
    ${{ inputs.task
    || github.event.schedule == '17 0 * * *' && 'address'
    || github.event.schedule == '17 2 * * *' && 'undefined'
    || github.event.schedule == '17 4 * * *' && 'memory'
    || github.event.schedule == '17 6 * * *' && 'prune'
    || 'coverage' }}
jobs:
  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 110
    steps:
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          mode: ${{ (env.TASK == 'prune' || env.TASK == 'coverage') && env.TASK || 'batch' }}
          fuzz-seconds: ${{ env.TASK == 'prune' && 1200 || 3600 }}
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
